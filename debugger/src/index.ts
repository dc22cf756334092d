// What the command line needs to run a scenario. The adapter has its own entry, adapter/session.ts.
export { traceTo } from './analysis/trace';
export { writeVcd } from './analysis/vcd';
export { describeUsage } from './board/usage';
export { Machine } from './board/machine';
export { LoadError, loadProgram, type Program } from './scenario/program';
export { ScenarioRun } from './scenario/runner';
