import { applyFormatEdits, formatDevicetree, isError, toBlob, type Project } from '../../devicetree/src/index';

export const format = (text: string) => applyFormatEdits(text, formatDevicetree(text));

/** What a board compiles to, in a form that can be compared, with the kinds of all its findings. */
export function compiled(project: Project, path: string) {
  const { tree, findings } = project.compile(path, { symbols: true });
  return {
    blob: findings.some(isError) ? undefined : Buffer.from(toBlob(tree)).toString('latin1'),
    findings: findings.map(({ severity, code }) => `${severity} ${code}`),
  };
}
