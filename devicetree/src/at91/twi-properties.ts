import { hex } from '../numbers';
import { frequency } from '../wording';
import { DEFAULT_BUS_HZ } from './twi-clock';
import { describePeripheralClock, type TwiNode } from './twi-node';
import type { TwiVariant } from './twi-variants';

export interface TwiProperty {
  /** What it does on this controller, in Markdown paragraphs that hold none of the user's text. */
  explain(twi: TwiNode): string[];
  /** What completion writes as its value. Absent for a flag. */
  example?: string | ((twi: TwiNode) => string);
  /** Absent when it has an effect on every variant. */
  worksOn?(variant: TwiVariant): boolean | undefined;
  /** What follows "NAME has no effect: " on the other variants. */
  whyNot?: string;
}

const says = (text: string, example?: string): TwiProperty => ({ explain: () => [text], example });

function clockNote(twi: TwiNode): string {
  const source = twi.soc ? `, the usual one on the ${twi.soc.name}` : '';
  const advice = ' The bootloader sets the real one; the setting `twiscope.peripheralClock` changes it here.';
  return `With ${describePeripheralClock(twi)}${twi.clockSource !== 'assumption' ? '.' : `${source}.${advice}`}`;
}

const recovery = (text: string, flags: string): TwiProperty => ({
  explain: () => [
    text,
    'Recovery also needs the pin states `default` and `gpio`, to take the pins from the controller and give them back.',
  ],
  example: `<&pioA 0 ${flags}>`,
  worksOn: (variant) => !variant.clearCommand,
  whyNot: 'this controller frees a stuck bus with its own CR.CLEAR, so the driver takes no GPIOs',
});

const unusedTiming: TwiProperty = {
  explain: () => ['A standard I2C timing property.'],
  worksOn: () => false,
  whyNot: 'i2c-at91 makes no use of it',
};

/** The properties that mean something to i2c-at91 or the I2C core. */
export const TWI_PROPERTIES: Readonly<Record<string, TwiProperty>> = {
  compatible: {
    explain: ({ variant }) => {
      const features = [
        variant.dma && 'DMA',
        variant.fifo && 'FIFOs',
        variant.alternativeCommandMode && 'alternative command mode',
        variant.holdField && 'SDA hold time',
        variant.digitalFilter && 'digital filter',
        variant.analogFilter && 'analog filter',
        variant.clearCommand && 'bus clear command',
      ].filter(Boolean);
      return [
        `The TWI of the ${variant.parts}, driven by i2c-at91${variant.fallback ? ` as \`${variant.fallback}\`` : ''}.`,
        features.length > 0
          ? `It has: ${features.join(', ')}.`
          : 'It has no FIFOs and no filters, and the CPU moves every byte.',
        `Its clock divider has an offset of ${variant.clockOffset}, and CKDIV goes up to ${variant.maxCkdiv}.`,
      ];
    },
  },
  reg: says(
    "The controller's registers. DMA reads RHR at +0x30 and writes THR at +0x34. In a FLEXCOM they begin at 0x600.",
    '<0 0x100>',
  ),
  interrupts: says(
    'The one interrupt of the controller. Every transfer ends by it, so with a wrong one they all time out.',
    '<0 IRQ_TYPE_LEVEL_HIGH 7>',
  ),
  clocks: says('The peripheral clock, from which CWGR divides SCL.', '<&pmc PMC_TYPE_PERIPHERAL 0>'),
  '#address-cells': says("Must be 1: a device's `reg` is its 7-bit address.", '<1>'),
  '#size-cells': says('Must be 0: I2C devices have an address and no size.', '<0>'),
  'clock-frequency': {
    example: '<400000>',
    explain: (twi) => {
      const { CWGR, CKDIV, CLDIV, HOLD, sclHz } = twi.clock;
      const wanted = twi.node.number('clock-frequency') ?? DEFAULT_BUS_HZ;
      const hold = twi.variant.holdField ? `, HOLD ${HOLD.value}` : '';
      return [
        `The bus rate: ${frequency(wanted)} is asked for, and SCL runs at **${frequency(sclHz)}** before rise times and filters slow it.`,
        `\`CWGR = ${hex(CWGR, 8)}\`: CKDIV ${CKDIV.value}, CHDIV ${CLDIV}, CLDIV ${CLDIV}${hold}.`,
        clockNote(twi),
      ];
    },
  },
  dmas: {
    explain: () => [
      'The transmit and receive channels. Messages of more than 8 bytes go by DMA, and shorter ones by CPU.',
      'Without both channels the CPU moves everything; `dmas = <0>, <0>;` asks for that.',
    ],
    worksOn: (variant) => variant.dma,
    whyNot: 'this controller has no request line into a DMA controller',
  },
  'dma-names': says(
    'Names the entries of `dmas`, in their order. The driver asks for `"tx"` and `"rx"`.',
    '"tx", "rx"',
  ),
  'atmel,fifo-size': {
    example: ({ soc }) => `<${soc?.twi.fifoDepth ?? 16}>`,
    explain: ({ soc }) => [
      `Turns on the transmit and receive FIFOs (CR.FIFOEN).${soc?.twi.fifoDepth ? ` On the ${soc.name} each holds ${soc.twi.fifoDepth} bytes.` : ''}`,
      'Without it they stay off, and the controller holds one byte each way.',
    ],
    worksOn: (variant) => variant.fifo,
    whyNot: 'this controller has no FIFOs',
  },
  'i2c-sda-hold-time-ns': {
    example: '<300>',
    explain: (twi) => [
      `How long SDA holds after SCL falls: \`CWGR.HOLD = ${twi.clock.HOLD.value}\` gives **${Math.round(twi.clock.holdNs)} ns**.`,
      clockNote(twi),
    ],
    worksOn: (variant) => variant.holdField,
    whyNot: 'CWGR has a HOLD field only from the SAMA5D4 on',
  },
  'i2c-digital-filter': {
    explain: ({ variant }) => [
      `Turns on the digital filter against spikes on SDA and SCL (FILTR.FILT).${variant.filterThreshold ? ' `i2c-digital-filter-width-ns` sets its width.' : ''}`,
    ],
    worksOn: (variant) => variant.digitalFilter,
    whyNot: 'there is a digital filter only from the SAMA5D4 on',
  },
  'i2c-digital-filter-width-ns': {
    example: '<35>',
    explain: (twi) => {
      const width = Math.round((twi.clock.THRES.value * 1e9) / twi.peripheralHz);
      return [
        `The widest spike that the digital filter removes: \`FILTR.THRES = ${twi.clock.THRES.value}\` gives **${width} ns**. It needs \`i2c-digital-filter\`.`,
        clockNote(twi),
      ];
    },
    worksOn: (variant) => variant.filterThreshold,
    whyNot: "the filter's width can be set only from the SAMA5D2 on",
  },
  'i2c-analog-filter': {
    explain: () => ['Turns on the analog filter in the pads (FILTR.PADFEN).'],
    worksOn: (variant) => variant.analogFilter,
    whyNot: 'there is an analog filter only from the SAMA5D2 on',
  },
  'scl-gpios': recovery(
    'The SCL pin as an open-drain GPIO. Linux pulses it to free a device that holds SDA low.',
    '(GPIO_ACTIVE_HIGH | GPIO_OPEN_DRAIN)',
  ),
  'sda-gpios': recovery(
    'The SDA pin as a GPIO. Linux reads it during recovery, to see whether the bus is free.',
    'GPIO_ACTIVE_HIGH',
  ),
  'pinctrl-names': says(
    'Names the pin states: `"default"` gives the pins to the controller, and `"gpio"` takes them for bus recovery.',
    '"default"',
  ),
  'i2c-scl-rising-time-ns': unusedTiming,
  'i2c-scl-falling-time-ns': unusedTiming,
  'i2c-sda-falling-time-ns': unusedTiming,
  'i2c-scl-internal-delay-ns': unusedTiming,
  'i2c-analog-filter-cutoff-frequency': unusedTiming,
};

export function twiProperty(name: string): TwiProperty | undefined {
  return Object.hasOwn(TWI_PROPERTIES, name) ? TWI_PROPERTIES[name] : undefined;
}

/** Why a property does nothing on this variant, if so. */
export function whyIgnored(name: string, variant: TwiVariant): string | undefined {
  const property = twiProperty(name);
  return property?.worksOn && !property.worksOn(variant) ? property.whyNot : undefined;
}
