import { bit, bits, HEX, layout, UNMODELLED } from '../../engine/register-layout';

const DIRECTION = { meanings: ['write', 'read'] };
const READY_MODE = { meanings: ['1 byte', '2 bytes', '4 bytes'] };

const INTERRUPTS = {
  TXCOMP: bit(0, 'Nothing is left to send and STOP is on the bus'),
  RXRDY: bit(1, 'Received data wait in RHR'),
  TXRDY: bit(2, 'THR can take data'),
  SVACC: bit(4, 'Addressed as a target'),
  GACC: bit(5, 'General call seen; cleared by reading SR'),
  OVRE: bit(6, 'Overrun; cleared by reading SR'),
  UNRE: bit(7, 'Underrun; cleared by reading SR'),
  NACK: bit(8, 'An address or a byte was refused; cleared by reading SR'),
  ARBLST: bit(9, 'Arbitration lost; cleared by reading SR'),
  SCLWS: bit(10, 'Holding SCL low as a target'),
  EOSACC: bit(11, 'End of a target access; cleared by reading SR'),
  MCACK: bit(16, 'High-speed host code received'),
  TOUT: bit(18, 'SMBus timeout'),
  PECERR: bit(19, 'PEC mismatch'),
  SMBDAM: bit(20, 'SMBus default address received'),
  SMBHHM: bit(21, 'SMBus host header received'),
};

const FIFO_EVENTS = {
  TXFEF: bit(0, 'The transmit FIFO became empty'),
  TXFFF: bit(1, 'The transmit FIFO became full'),
  TXFTHF: bit(2, 'The transmit FIFO fell to its threshold'),
  RXFEF: bit(3, 'The receive FIFO became empty'),
  RXFFF: bit(4, 'The receive FIFO became full'),
  RXFTHF: bit(5, 'The receive FIFO rose to its threshold'),
  TXFPTEF: bit(6, 'More was written than fits'),
  RXFPTEF: bit(7, 'More was read than was there'),
};

export const CR = layout('CR', 0x00, 'W', 'Control', {
  START: bit(0, 'Begin a frame, or repeat START within one'),
  STOP: bit(1, 'End the frame'),
  MSEN: bit(2, 'Host mode on'),
  MSDIS: bit(3, 'Host mode off'),
  SVEN: bit(4, 'Target mode on', UNMODELLED),
  SVDIS: bit(5, 'Target mode off'),
  QUICK: bit(6, 'Send an address and no data'),
  SWRST: bit(7, 'Reset the controller'),
  HSEN: bit(8, 'High-speed mode on', UNMODELLED),
  HSDIS: bit(9, 'High-speed mode off'),
  SMBEN: bit(10, 'SMBus mode on', UNMODELLED),
  SMBDIS: bit(11, 'SMBus mode off'),
  PECEN: bit(12, 'Packet error checking on', UNMODELLED),
  PECDIS: bit(13, 'Packet error checking off'),
  PECRQ: bit(14, 'Send or check a PEC byte', UNMODELLED),
  CLEAR: bit(15, 'Bus clear', UNMODELLED),
  ACMEN: bit(16, 'Alternative command mode on'),
  ACMDIS: bit(17, 'Alternative command mode off'),
  THRCLR: bit(24, 'Empty THR or the transmit FIFO'),
  RXFCLR: bit(25, 'Empty the receive FIFO'),
  LOCKCLR: bit(26, 'Clear LOCK'),
  FIFOEN: bit(28, 'FIFOs on'),
  FIFODIS: bit(29, 'FIFOs off'),
});

export const MMR = layout('MMR', 0x04, 'RW', 'Host mode', {
  IADRSZ: bits(9, 8, 'Bytes of internal address'),
  MREAD: bit(12, 'Direction, outside alternative command mode', DIRECTION),
  DADR: bits(22, 16, 'Device address', HEX),
});

export const IADR = layout('IADR', 0x0c, 'RW', 'Internal address', { IADR: bits(23, 0, 'Sent before the data', HEX) });

export const CWGR = layout('CWGR', 0x10, 'RW', 'Clock waveform', {
  CLDIV: bits(7, 0, 'SCL low divider'),
  CHDIV: bits(15, 8, 'SCL high divider'),
  CKDIV: bits(18, 16, 'Multiplies both dividers by 2^CKDIV'),
  BRSRCCLK: bit(20, 'Count the generic clock', UNMODELLED),
  HOLD: bits(28, 24, 'SDA hold time'),
});

export const SR = layout('SR', 0x20, 'R', 'Status', {
  ...INTERRUPTS,
  SVREAD: bit(3, 'The remote host reads; meaningless without SVACC'),
  LOCK: bit(23, 'No frame starts until LOCKCLR'),
  SCL: bit(24, 'Level of the clock line'),
  SDA: bit(25, 'Level of the data line'),
});

export const IER = layout('IER', 0x24, 'W', 'Interrupt enable', INTERRUPTS);
export const IDR = layout('IDR', 0x28, 'W', 'Interrupt disable', INTERRUPTS);
export const IMR = layout('IMR', 0x2c, 'R', 'Interrupt mask', INTERRUPTS);
export const RHR = layout('RHR', 0x30, 'R', 'Receive holding', { RXDATA: bits(7, 0, 'The oldest byte', HEX) });
export const THR = layout('THR', 0x34, 'W', 'Transmit holding', { TXDATA: bits(7, 0, 'The byte to send', HEX) });

export const ACR = layout('ACR', 0x40, 'RW', 'Alternative command', {
  DATAL: bits(7, 0, 'Bytes to move before STOP'),
  DIR: bit(8, 'Direction', DIRECTION),
  PEC: bit(9, 'Add a PEC byte', UNMODELLED),
  NDATAL: bits(23, 16, 'Bytes of the next command', UNMODELLED),
  NDIR: bit(24, 'Direction of the next command', DIRECTION),
  NPEC: bit(25, 'Add a PEC byte to the next command', UNMODELLED),
});

export const FILTR = layout('FILTR', 0x44, 'RW', 'Input filters', {
  FILT: bit(0, 'Digital filter on'),
  PADFEN: bit(1, 'Analog filter on'),
  PADFCFG: bit(2, 'Analog filter configuration'),
  THRES: bits(10, 8, 'Widest pulse rejected, in peripheral clock periods'),
});

export const FMR = layout('FMR', 0x50, 'RW', 'FIFO mode', {
  TXRDYM: bits(1, 0, 'Free space that raises TXRDY', READY_MODE),
  RXRDYM: bits(5, 4, 'Unread data that raise RXRDY', READY_MODE),
  TXFTHRES: bits(21, 16, 'Transmit threshold'),
  RXFTHRES: bits(29, 24, 'Receive threshold'),
});

export const FLR = layout('FLR', 0x54, 'R', 'FIFO level', {
  TXFL: bits(5, 0, 'Bytes in the transmit FIFO'),
  RXFL: bits(21, 16, 'Bytes in the receive FIFO'),
});

export const FSR = layout('FSR', 0x60, 'R', 'FIFO status; reading clears all but the pointer errors', FIFO_EVENTS);
export const FIER = layout('FIER', 0x64, 'W', 'FIFO interrupt enable', FIFO_EVENTS);
export const FIDR = layout('FIDR', 0x68, 'W', 'FIFO interrupt disable', FIFO_EVENTS);
export const FIMR = layout('FIMR', 0x6c, 'R', 'FIFO interrupt mask', FIFO_EVENTS);
export const VER = layout('VER', 0xfc, 'R', 'Version');
