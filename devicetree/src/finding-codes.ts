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
const hint = (summary: string, dtc?: string) => ({ severity: 'hint', summary, dtc }) as const;
const optional = (summary: string, dtc: string) => ({ ...warning(summary, dtc), optional: true }) as const;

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

const STRUCTURE = {
  'property-type': warning(
    'A standard property is not the string, string list or single cell that it must be.',
    '*_is_string, *_is_string_list, *_is_cell, chosen_node_bootargs',
  ),
  'status-value': warning('`status` has a value that means nothing, so the node is off.'),
  'overlay-root': warning('An overlay has nodes under its own `/`, which are never applied.'),
  'name-clash': warning('A node has a property and a child of the same name.', 'node_name_vs_property_name'),
  'reg-format': warning(
    "`reg` or `ranges` does not fit the bus's cell counts.",
    'reg_format, ranges_format, dma_ranges_format',
  ),
  'default-cells': warning('A bus does not state its cell counts.', 'avoid_default_addr_size'),
  'unit-address-format': warning('A unit address begins with `0x` or with zeros.', 'unit_address_format'),
  'unit-address': warning(
    'On I2C, SPI or PCI, a unit address differs from `reg`, or `reg` is missing.',
    'i2c_bus_reg, spi_bus_reg, pci_device_reg',
  ),
  'i2c-address': warning('An I2C address has more bits than an address can.', 'i2c_bus_reg'),
  'bus-format': warning(
    'An I2C, SPI or PCI bus has the wrong name, cell counts or bus numbers.',
    'i2c_bus_bridge, spi_bus_bridge, pci_bridge, pci_device_bus_num',
  ),
  'specifier-cells': warning(
    "An entry of `clocks`, `gpios` or a like list does not fit its provider's cell count.",
    'clocks_property, gpios_property and the like',
  ),
  interrupts: warning('`interrupts` has no interrupt parent, or does not fit its cell count.', 'interrupts_property'),
  'interrupt-provider': warning(
    '`#interrupt-cells` is missing from an interrupt controller, or is on another node.',
    'interrupt_provider',
  ),
  'interrupt-map': warning('`interrupt-map` or its mask has the wrong length.', 'interrupt_map'),
  chosen: warning(
    '`/chosen` is misplaced or has an obsolete property.',
    'chosen_node_is_root, chosen_node_stdout_path, obsolete_chosen_interrupt_controller',
  ),
  graph: warning(
    'A port or endpoint is misnamed, misnumbered or linked one way only.',
    'graph_nodes, graph_port, graph_endpoint',
  ),
  'unit-address-vs-reg': optional('A node has a unit address and no `reg`, or the reverse.', 'unit_address_vs_reg'),
  'simple-bus-address': optional('On a `simple-bus`, a unit address differs from `reg`.', 'simple_bus_reg'),
  'duplicate-unit-address': optional(
    'Two enabled nodes on a bus have one unit address.',
    'unique_unit_address_if_enabled',
  ),
  'unneeded-cells': optional(
    'A node states cell counts that nothing needs.',
    'avoid_unnecessary_addr_size, graph_child_address',
  ),
  alias: optional('An alias names no node, or has a character that is not allowed.', 'alias_paths'),
};

const DMA = {
  'dma-cell-count': error('A specifier has more or fewer cells than its controller takes.', 'dmas_property'),
  'dma-not-controller': error('A specifier points at something that is no DMA controller.', 'dmas_property'),
  'dma-controller-disabled': warning("An enabled client's controller is disabled, or all those behind its router are."),
  'dma-controller-cells': warning("`#dma-cells` is missing, or is not what the controller's binding says."),
  'dma-names': warning(
    '`dma-names` is missing, does not match `dmas` in number, or has a name that an AT91 driver does not ask for.',
  ),
  'dma-value': warning('A field of a specifier is out of range.'),
  'dma-reserved-bits': warning('A specifier sets bits that belong to no field.'),
  'dma-macro-argument': warning("A macro's mask cuts off part of its argument."),
};

const AT91_DMA = {
  'dma-wrong-request': error("The request id is not this peripheral's."),
  'dma-crossed': error('The entry named `tx` has the receive request, or the reverse.'),
  'dma-unreachable': error('The peripheral has no request line into this controller.'),
  'dma-controller-compatible': warning("A DMA controller's compatible is unknown, or is that of another kind."),
  'dma-interface': warning('The bus interfaces are not those that reach memory and the peripheral.'),
  'dma-channel-budget': hint('The enabled clients ask for more channels than the controller has.'),
};

const TWI = {
  'twi-compatible': error('i2c-at91 knows none of the compatibles.'),
  'twi-wrong-soc': warning("The compatible is that of another SoC's controller."),
  'twi-required-property': error('A property that the driver needs is missing.'),
  'twi-fifo-size': warning('`atmel,fifo-size` is wrong or unsupported; as info, it is left out.'),
  'twi-bus-rate': warning("`clock-frequency` is too high, or out of the divider's reach."),
  'twi-ignored-property': warning('This variant ignores a timing, filter or recovery property.'),
  'twi-clamped-timing': warning('A hold time or filter width is more than the register holds.'),
  'twi-foreign-property': warning('A property that belongs to another driver, or to none.'),
  'twi-dma-names': warning('`dma-names` lacks the `tx` or the `rx` that the driver asks for.'),
  'twi-value-type': warning('A number is not written as one cell, or a flag has a value.'),
  'peripheral-id': warning(
    "The interrupt or the clock of a TWI or a DMA controller is not the one that Linux's devicetrees give that address.",
  ),
  'twi-recovery': warning('Bus recovery lacks a GPIO, open drain or its pin state.'),
  'flexcom-mode': error("A FLEXCOM's mode does not fit its enabled child."),
  'i2c-reserved-address': warning('A device on a TWI bus has an address that the I2C specification reserves.'),
  'i2c-duplicate-address': error('Two enabled devices on a TWI bus answer at one address.'),
  'eeprom-geometry': warning("An EEPROM's compatible, `size`, `pagesize` and `address-width` disagree."),
  'eeprom-fallback': warning("An EEPROM's compatible lacks the generic `atmel,24c..` fallback."),
};

/** The groups are the sections of docs/findings.md. */
export const FINDING_GROUPS: Record<string, Record<string, FindingKind>> = {
  'Source and tree': SOURCE,
  Structure: STRUCTURE,
  'DMA, on any controller': DMA,
  'DMA on AT91': AT91_DMA,
  'i2c-at91': TWI,
};

export const FINDING_CODES = { ...SOURCE, ...STRUCTURE, ...DMA, ...AT91_DMA, ...TWI } satisfies Record<
  string,
  FindingKind
>;

export type FindingCode = keyof typeof FINDING_CODES;

export function isFindingCode(code: string): code is FindingCode {
  return Object.hasOwn(FINDING_CODES, code);
}
