export const systemTypes = {
  "block-diagram": async () => (await import("./block-diagram.js")).blockDiagram,
  "fault-tree": async () => (await import("./fault-tree.js")).faultTree,
  "event-tree": async () => (await import("../event-tree/event-tree.js")).eventTree,
  "phased-mission": async () => (await import("./phased-mission.js")).phasedMission,
  "one-line": async () => (await import("../one-line/one-line.js")).oneLine,
  "flow-network": async () => (await import("../flow/flow-network.js")).flowNetwork,
  go: async () => (await import("../go/go.js")).go,
};
