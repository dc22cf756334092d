import { SPECIFIER_LISTS } from '../../devicetree/src/index';

export interface StandardProperty {
  summary: string;
  /** A snippet for its value. Absent for a flag. */
  value?: string;
  /** The strings that it may hold, where those are fixed. */
  strings?: readonly string[];
}

const cells = (summary: string, value = '<$1>'): StandardProperty => ({ summary, value });
const text = (summary: string, strings?: string[]): StandardProperty => ({ summary, value: '"$1"', strings });
const references = (summary: string): StandardProperty => ({ summary, value: '<&$1>' });
const namesOf = (list: string, strings?: string[]): StandardProperty =>
  text(`Names the entries of \`${list}\`, in their order.`, strings);
const cellCount = (list: string): StandardProperty =>
  cells(`How many cells follow a reference to this node in \`${list}\`.`);

/** The properties of the Devicetree Specification and of the common bindings, whose schemas are not in a kernel tree. */
export const STANDARD_PROPERTIES: ReadonlyMap<string, StandardProperty> = new Map(
  Object.entries({
    compatible: text(
      'The programming models that the device fits, the most specific first. Linux picks the driver by them.',
    ),
    model: text("The product's name, for people."),
    status: text('Whether the device is to be used. Without it, it is.', ['okay', 'disabled', 'reserved', 'fail']),
    label: text('A name for people, which the driver may show.'),
    device_type: text('Left over from Open Firmware. Only CPUs, memory and PCI bridges have it.', [
      'cpu',
      'memory',
      'pci',
    ]),
    phandle: cells('The number by which other nodes refer to this one. The compiler gives it.'),
    reg: cells("The device's addresses on its parent's bus, each with a size if that bus has sizes."),
    'reg-names': namesOf('reg'),
    '#address-cells': cells("How many cells an address takes in the children's `reg`.", '<${1:1}>'),
    '#size-cells': cells("How many cells a size takes in the children's `reg`.", '<${1:0}>'),
    ranges: cells("Maps this bus into its parent's: address here, address there, size. Empty, it maps one to one."),
    'dma-ranges': cells("How addresses that devices on this bus use for DMA map into the parent's."),
    'dma-coherent': { summary: "The device's DMA is coherent with the CPU's caches." },
    dmas: references("The device's DMA channels: each a controller, and the cells that its `#dma-cells` asks for."),
    'dma-names': text('Names the entries of `dmas`, in their order. Entries of one name are alternatives.', [
      'tx',
      'rx',
      'rxtx',
    ]),
    '#dma-cells': cellCount('dmas'),
    'dma-channels': cells('How many channels the DMA controller has.'),
    'dma-requests': cells('How many request lines the DMA controller or router has.'),
    'dma-channel-mask': cells('Which channels Linux may use, a bit for each.'),
    'dma-masters': references('The DMA controllers to which this router passes requests.'),
    interrupts: cells("The device's interrupts, each in the cells that its interrupt parent asks for."),
    'interrupts-extended': references('Like `interrupts`, but each entry names its own controller.'),
    'interrupt-names': namesOf('interrupts'),
    'interrupt-parent': references("The controller of this node's `interrupts`, and of those below it."),
    'interrupt-controller': { summary: 'This node receives interrupts.' },
    '#interrupt-cells': cells('How many cells describe one interrupt of this controller.'),
    'interrupt-map': cells("Routes the children's interrupts to other controllers."),
    'interrupt-map-mask': cells('Which bits of an address and an interrupt count in `interrupt-map`.'),
    clocks: references('The clocks that feed the device.'),
    'clock-names': namesOf('clocks'),
    '#clock-cells': cellCount('clocks'),
    'clock-frequency': cells('A rate in Hz. On an I2C controller it is that of the bus.'),
    'assigned-clocks': references('Clocks to set up before the driver probes.'),
    'assigned-clock-parents': references('The parent for each of `assigned-clocks`.'),
    'assigned-clock-rates': cells('The rate in Hz for each of `assigned-clocks`.'),
    resets: references("The device's reset lines."),
    'reset-names': namesOf('resets'),
    'power-domains': references('The power domains that the device is in.'),
    iommus: references("The IOMMUs that translate the device's DMA, each with the cells that identify it there."),
    interconnects: references("The paths that the device's traffic takes, each from a source to a destination."),
    'io-channels': references('The ADC or DAC channels that the device uses.'),
    mboxes: references('The mailbox channels that the device uses.'),
    pwms: references('The PWM outputs that the device uses.'),
    'sound-dai': references('The digital audio interface at this end of a link.'),
    'clock-output-names': text('Names the clocks that this node provides, in their order.'),
    'gpio-line-names': text("Names this controller's GPIO lines, in their order."),
    'gpio-ranges': references(
      'Maps GPIO lines to pins: a pin controller, the first line, the first pin, and how many.',
    ),
    'next-level-cache': references('The cache behind this CPU or cache.'),
    'no-map': { summary: 'Linux leaves this reserved memory out of its own mapping of RAM.' },
    phys: references('The PHYs that the device uses.'),
    'phy-names': namesOf('phys'),
    'pinctrl-names': text('Names the pin states `pinctrl-0`, `pinctrl-1` and so on.', [
      'default',
      'sleep',
      'idle',
      'init',
      'gpio',
    ]),
    'pinctrl-0': references('The pin groups of the first state in `pinctrl-names`.'),
    'pinctrl-1': references('The pin groups of the second state in `pinctrl-names`.'),
    gpios: references('GPIO lines: each a controller, and the cells that its `#gpio-cells` asks for.'),
    'gpio-controller': { summary: 'This node provides GPIO lines.' },
    '#gpio-cells': cellCount('gpios'),
    'wakeup-source': { summary: 'The device can wake the system.' },
    'spi-max-frequency': cells('The highest SPI clock in Hz that the device takes.'),
    'remote-endpoint': references('The endpoint at the other end of this link.'),
    bootargs: text("The kernel's command line."),
    'stdout-path': text('The console: an alias or a path, and after a colon its settings.'),
  }),
);

/** What a property means by the specification, or by the custom for its kind of name. */
export function standardSummary(name: string): string | undefined {
  const list = [...SPECIFIER_LISTS].find(([, cellsName]) => cellsName === name)?.[0];
  const known = STANDARD_PROPERTIES.get(name) ?? (list === undefined ? undefined : cellCount(list));
  if (known) return known.summary;
  if (/^pinctrl-\d+$/.test(name))
    return 'The pin groups of the state at this index in `pinctrl-names`, counted from 0.';
  if (name.endsWith('-supply')) return 'The regulator that powers this input of the device.';
  return /-gpios?$/.test(name) && !name.endsWith('nr-gpios') ? standardSummary('gpios') : undefined;
}
