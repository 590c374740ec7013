/** The first random stream of each source. */
export const STREAMS = {
  stress: 0,
  massFlux: [64, 128],
  reactions: 256,
  initialVelocity: 512,
  initialComposition: 528,
};
