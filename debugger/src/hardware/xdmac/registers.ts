import { bit, bits, type FieldDeclaration, HEX, layout, UNMODELLED } from '../../engine/register-layout';

export const FIRST_CHANNEL_OFFSET = 0x50;
export const CHANNEL_SIZE = 0x40;

export const GTYPE = layout('GTYPE', 0x00, 'R', 'Type', { NB_CH: bits(4, 0, 'Channels, less one') });
export const GCFG = layout('GCFG', 0x04, 'RW', 'Configuration; affects only performance');
export const GWAC = layout('GWAC', 0x08, 'RW', 'Arbiter weights; affect only performance');
export const GIE = layout('GIE', 0x0c, 'W', 'Interrupt enable, a bit a channel');
export const GID = layout('GID', 0x10, 'W', 'Interrupt disable, a bit a channel');
export const GIM = layout('GIM', 0x14, 'R', 'Interrupt mask, a bit a channel');
export const GIS = layout('GIS', 0x18, 'R', 'Channels with an unmasked event');
export const GE = layout('GE', 0x1c, 'W', 'Enable, a bit a channel');
export const GD = layout('GD', 0x20, 'W', 'Disable, a bit a channel');
export const GS = layout('GS', 0x24, 'R', 'Channels that are enabled');

const EVENTS = [
  'End of block',
  'End of list',
  'End of disable',
  'End of flush',
  'Read bus error',
  'Write bus error',
  'Request overflow',
];

/** Four registers have these bits, each under names of its own. */
function eventFields<Name extends string>(...names: Name[]): Record<Name, FieldDeclaration> {
  return Object.fromEntries(names.map((name, index) => [name, bit(index, EVENTS[index] ?? '')])) as Record<
    Name,
    FieldDeclaration
  >;
}

const ENABLE_BITS = eventFields('BIE', 'LIE', 'DIE', 'FIE', 'RBIE', 'WBIE', 'ROIE');
const DISABLE_BITS = eventFields('BID', 'LID', 'DID', 'FID', 'RBEID', 'WBEID', 'ROID');
const MASK_BITS = eventFields('BIM', 'LIM', 'DIM', 'FIM', 'RBEIM', 'WBEIM', 'ROIM');
const STATUS_BITS = eventFields('BIS', 'LIS', 'DIS', 'FIS', 'RBEIS', 'WBEIS', 'ROIS');

export const CIE = layout('CIE', 0x00, 'W', 'Interrupt enable', ENABLE_BITS);
export const CID = layout('CID', 0x04, 'W', 'Interrupt disable', DISABLE_BITS);
export const CIM = layout('CIM', 0x08, 'R', 'Interrupt mask', MASK_BITS);
export const CIS = layout('CIS', 0x0c, 'R', 'Interrupt status; cleared by reading', STATUS_BITS);
export const CSA = layout('CSA', 0x10, 'RW', 'Source address');
export const CDA = layout('CDA', 0x14, 'RW', 'Destination address');

export const CNDA = layout('CNDA', 0x18, 'RW', 'Next descriptor address', {
  NDAIF: bit(0, 'Bus interface for the fetch'),
  NDA: bits(31, 2, 'Address, in words', HEX),
});

export const CNDC = layout('CNDC', 0x1c, 'RW', 'Next descriptor control', {
  NDE: bit(0, 'Fetch a descriptor'),
  NDSUP: bit(1, 'It updates the source'),
  NDDUP: bit(2, 'It updates the destination'),
  NDVIEW: bits(4, 3, 'Its view'),
});

export const CUBC = layout('CUBC', 0x20, 'RW', 'Microblock control', { UBLEN: bits(23, 0, 'Data left to write') });
export const CBC = layout('CBC', 0x24, 'RW', 'Block control', {
  BLEN: bits(11, 0, 'Microblocks, less one', UNMODELLED),
});

const ADDRESSING = { meanings: ['fixed', 'incrementing', 'microblock stride', 'microblock and data stride'] };

export const CC = layout('CC', 0x28, 'RW', 'Configuration', {
  TYPE: bit(0, 'What paces the transfer', { meanings: ['memory to memory', 'peripheral'] }),
  MBSIZE: bits(2, 1, 'Memory burst', { meanings: ['1 datum', '4 data', '8 data', '16 data'] }),
  DSYNC: bit(4, 'Direction', { meanings: ['peripheral to memory', 'memory to peripheral'] }),
  PROT: bit(5, 'Protection', { meanings: ['secure', 'non-secure'] }),
  SWREQ: bit(6, 'Requests come from software', UNMODELLED),
  MEMSET: bit(7, 'Fill with a pattern', UNMODELLED),
  CSIZE: bits(10, 8, 'Chunk moved for each request', {
    meanings: ['1 datum', '2 data', '4 data', '8 data', '16 data'],
  }),
  DWIDTH: bits(12, 11, 'Size of a datum', { meanings: ['1 byte', '2 bytes', '4 bytes', '8 bytes'] }),
  SIF: bit(13, 'Bus interface for reads'),
  DIF: bit(14, 'Bus interface for writes'),
  SAM: bits(17, 16, 'Source addressing', ADDRESSING),
  DAM: bits(19, 18, 'Destination addressing', ADDRESSING),
  INITD: bit(21, 'Set up; 0 while a descriptor is being fetched'),
  RDIP: bit(22, 'A read is in progress'),
  WRIP: bit(23, 'A write is in progress'),
  PERID: bits(30, 24, 'Request line'),
});

export const CDS_MSP = layout('CDS_MSP', 0x2c, 'RW', 'Data strides, or the memset pattern');
export const CSUS = layout('CSUS', 0x30, 'RW', 'Source microblock stride');
export const CDUS = layout('CDUS', 0x34, 'RW', 'Destination microblock stride');

/** The second word of a descriptor. All but UBLEN describe the next descriptor. */
export const UBC = layout('UBC', 0x04, 'R', 'Microblock control', {
  UBLEN: bits(23, 0, 'Data in this microblock'),
  NDE: bit(24, 'Another descriptor follows'),
  NSEN: bit(25, 'It updates the source'),
  NDEN: bit(26, 'It updates the destination'),
  NVIEW: bits(28, 27, 'Its view'),
});
