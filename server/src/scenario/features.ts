// Everything that needs the simulator, behind one import that documents.ts makes late.
export { complete } from './completion';
export { diagnose } from './diagnostics';
export { hover } from './hover';
export { links } from './links';
export { type BoardCache, ScenarioView } from './view';
