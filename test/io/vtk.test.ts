import { expect, test } from "vitest";
import { concatenate } from "../../src/io/bytes.js";
import { vtiChunks, writePvd, writeVti } from "../../src/io/vtk.js";
import { testWithPython } from "../support/python.js";
import { ramp, toBase64 } from "./helpers.js";

const AWKWARD_NAME = `<"ρ" & 'u'>`;

/** Each cell holds its own centre, so that VTK's geometry can be held against the values. */
function imageOfCentres(cells) {
  const spacing = [0.3, 0.7, 1.9].slice(0, cells.length);
  const [nx, ny = 1, nz = 1] = cells;
  const centres = Array.from({ length: nx * ny * nz }, (_, cell) => {
    const index = [cell % nx, Math.floor(cell / nx) % ny, Math.floor(cell / (nx * ny))];
    return index.map((i, axis) => (i + 0.5) * (spacing[axis] ?? 0));
  });
  const arrays = [
    { name: "centre", components: 3, data: Float64Array.from(centres.flat()) },
    { name: AWKWARD_NAME, components: 1, data: ramp(centres.length) },
  ];
  return { cells, spacing, time: 1.25e-13, arrays };
}

testWithPython("vtkmodules", "VTK finds the right values in the right cells in 1D, 2D and 3D", (python) => {
  const images = [[7], [5, 3], [4, 1], [31, 17, 19]].map(imageOfCentres);
  const script = `
import base64, tempfile
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkIOXML import vtkXMLImageDataReader
output = []
for content in input:
    with tempfile.NamedTemporaryFile(suffix=".vti") as file:
        file.write(base64.b64decode(content))
        file.flush()
        reader = vtkXMLImageDataReader()
        reader.SetFileName(file.name)
        reader.Update()
    image = reader.GetOutput()
    cells = range(image.GetNumberOfCells())
    centres, scalar = image.GetCellData().GetArray("centre"), image.GetCellData().GetArray(1)
    def offset(cell):
        bounds = image.GetCell(cell).GetBounds()
        return max(abs((bounds[2 * axis] + bounds[2 * axis + 1]) / 2 - centres.GetComponent(cell, axis)) for axis in range(3))
    output.append({"offset": max(map(offset, cells)), "name": scalar.GetName(), "values": [scalar.GetValue(cell) for cell in cells],
                   "time": image.GetFieldData().GetArray("TimeValue").GetValue(0)})`;
  const files = images.map((image) => toBase64(writeVti(image)));
  expect(python(script, files)).toEqual(
    images.map(({ time, arrays }) => ({
      offset: expect.closeTo(0, 12),
      name: AWKWARD_NAME,
      values: [...arrays[1].data],
      time,
    })),
  );
});

testWithPython("xml", "a collection is well-formed XML whatever the names", (python) => {
  const script = `import xml.etree.ElementTree as tree\noutput = [item.attrib for item in tree.fromstring(input).iter("DataSet")]`;
  expect(python(script, writePvd([{ time: 2e-9, file: `${AWKWARD_NAME}\x01.vti` }]))).toEqual([
    { timestep: "2e-9", file: `${AWKWARD_NAME}\ufffd.vti` },
  ]);
});

test("arrays are pulled one at a time, so the producer may reuse one buffer", () => {
  function* arrays(fill) {
    for (const value of [1, 2]) yield { name: `field${value}`, components: 1, data: fill(value) };
  }
  const [grid, buffer] = [{ cells: [3], spacing: [0.5], time: 0 }, new Float64Array(3)];
  expect(concatenate(vtiChunks({ ...grid, arrays: arrays((value) => buffer.fill(value)) }))).toEqual(
    writeVti({ ...grid, arrays: [...arrays((value) => new Float64Array(3).fill(value))] }),
  );
});

test("an image that does not add up is refused", () => {
  const image = imageOfCentres([5, 3]);
  expect(() => writeVti({ ...image, cells: [5, 4] })).toThrow('"centre" has 45 entries; it must have 60');
  expect(() => writeVti({ ...image, spacing: [1] })).toThrow("spacing has 1 entry");
  expect(() => writeVti({ ...image, spacing: [1, 0] })).toThrow("positive");
  expect(() => writeVti({ ...image, time: NaN })).toThrow("time is NaN");
});
