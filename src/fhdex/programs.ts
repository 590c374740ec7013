// FHDeX's programs. A file does not name its own, so it goes to the first whose signs it bears.
import { requireChoice } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { compressibleStag } from "./compressible-stag/translate.js";
import { hydro } from "./hydro.js";
import { immersedIons } from "./immersed-ions.js";
import type { Inputs } from "./inputs.js";
import { multispec } from "./liquid/multispec.js";
import type { Program, Translator } from "./program.js";

const programs: Program[] = [
  { name: "immersed_boundary", signs: ["n_immbdy", "n_marker", "contains_flagellum"] },
  { name: "immersedIons", signs: ["qval", "es_tog", "sr_tog", "fluid_tog"], translator: immersedIons },
  { name: "DSMC", signs: ["dsmc_boundaries", "particle_neff"] },
  { name: "multispec", signs: ["c_init_1", "c_init_2", "Dbar"], translator: multispec },
  { name: "reactDiff", signs: ["reactDiff_diffusion_type", "n_init_in_1"] },
  { name: "thinFilm", signs: ["thinfilm_h0"] },
  { name: "compressible_stag_mui", signs: ["nspec_mui"] },
  {
    name: "compressible_stag",
    signs: ["dof", "hcv", "nprimvars", "transport_type"],
    twin: "compressible",
    translator: compressibleStag,
  },
  { name: "compressible", signs: [] },
  { name: "hydro", signs: ["visc_coef", "gmres_rel_tol", "initial_variance_mom"], translator: hydro },
];

const available = programs.filter(({ translator }) => translator).map(({ name }) => name);

export function findProgram(inputs: Inputs, named?: string): { name: string; translator: Translator } {
  const signOf = ({ signs }: Program): string | undefined => signs.find((key) => inputs.has(key));
  const program = programs.find((program) => (named === undefined ? signOf(program) : program.name === named));
  if (!program) {
    if (named !== undefined) requireChoice("The program", named, available);
    throw new InputError(
      `${inputs.what} has no key that tells which FHDeX program it is for. Name it with --program: ${available.join(" or ")}.`,
    );
  }
  const { name, twin, translator } = program;
  const sign = named === undefined ? signOf(program) : undefined;
  if (sign) {
    const doubt = twin ? ` Files for its ${twin} program look the same, but are for another scheme.` : "";
    inputs.notes.add(
      `${inputs.what} is read as input to FHDeX's ${name} program, since it has the key ${sign}.${doubt}`,
    );
  }
  if (translator) return { name, translator };
  throw new InputError(
    `${inputs.what} is for FHDeX's ${name} program${sign ? `, to judge by the key ${sign}` : ""}. ` +
      `fluctus reads the inputs of ${available.join(" and ")} only${sign ? "; if it is for one of those, name it with --program" : ""}.`,
  );
}
