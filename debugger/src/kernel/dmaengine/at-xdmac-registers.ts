// The XDMAC as its driver knows it. Drivers reach hardware only by address, so these are not the hardware's tables.

export const GLOBAL = { GTYPE: 0x00, GIE: 0x0c, GID: 0x10, GIM: 0x14, GIS: 0x18, GE: 0x1c, GD: 0x20, GS: 0x24 };
export const CHANNEL = { CIE: 0x00, CID: 0x04, CIM: 0x08, CIS: 0x0c, CNDA: 0x18, CNDC: 0x1c, CC: 0x28 };
export const FIRST_CHANNEL_OFFSET = 0x50;
export const CHANNEL_SIZE = 0x40;

export const CIS = { LIS: 1 << 1, RBEIS: 1 << 4, WBEIS: 1 << 5, ROIS: 1 << 6 };
export const CNDC = { NDE: 1 << 0, NDSUP: 1 << 1, NDDUP: 1 << 2, VIEW_2: 2 << 3 };
export const UBC = { NDE: 1 << 24, NSEN: 1 << 25, NDEN: 1 << 26, VIEW_2: 2 << 27 };
export const CC = {
  PERIPHERAL: 1 << 0,
  BURST_16: 3 << 1,
  TO_PERIPHERAL: 1 << 4,
  INCREMENT_SOURCE: 1 << 16,
  INCREMENT_DESTINATION: 1 << 18,
};
export const CC_SHIFT = { CSIZE: 8, DWIDTH: 11, SIF: 13, DIF: 14, PERID: 24 };
