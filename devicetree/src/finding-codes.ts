import type { Severity } from './findings';

export interface FindingKind {
  /** The usual severity. A check may lower it where it is less sure. */
  severity: Severity;
  summary: string;
  /** Off until given a severity, because the kernel's default build has it off. */
  optional?: true;
  /** The checks of dtc that this one stands for. */
  dtc?: string;
}

const error = (summary: string, dtc?: string) => ({ severity: 'error', summary, dtc }) as const;
const warning = (summary: string, dtc?: string) => ({ severity: 'warning', summary, dtc }) as const;

const SOURCE = {
  'missing-include': error('An included file cannot be found or read.'),
  preprocessor: error('A directive or macro call that cpp refuses, or an `#error` or `#warning`.'),
  'macro-redefined': warning('A macro is defined again with another body.'),
  syntax: error('Text that dtc cannot parse.'),
  'unknown-macro': error('A name stands where a number must, and no macro has that name.'),
  'value-truncated': warning('A number does not fit in its cell.'),
  limit: error('The input passes one of the limits on size or depth.'),
  'unknown-label': error('A reference to a label or path that does not exist.', 'phandle_references, path_references'),
  'duplicate-label': error('One label marks two places.', 'duplicate_label'),
  'duplicate-name': error(
    'A node has two properties or two children of one name.',
    'duplicate_node_names, duplicate_property_names',
  ),
  'invalid-name': error(
    'A node or property name that is not allowed.',
    'node_name_chars, node_name_format, property_name_chars, name_properties',
  ),
  'invalid-phandle': error('A `phandle` property is malformed, or its value is taken.', 'explicit_phandles'),
  'overlay-target': error('An overlay cannot be applied to its base.'),
};

/** The groups are the sections of docs/findings.md. */
export const FINDING_GROUPS = {
  'Source and tree': SOURCE,
};

export const FINDING_CODES = { ...SOURCE } satisfies Record<string, FindingKind>;

export type FindingCode = keyof typeof FINDING_CODES;

export function isFindingCode(code: string): code is FindingCode {
  return Object.hasOwn(FINDING_CODES, code);
}
