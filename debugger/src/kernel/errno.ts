/** The errors that the drivers return, with the words that the C library has for each. */
export const STRERROR = {
  EIO: 'Input/output error',
  ENODEV: 'No such device',
  ENOENT: 'No such file or directory',
  EINVAL: 'Invalid argument',
  EPROTO: 'Protocol error',
  EOPNOTSUPP: 'Operation not supported',
  ETIMEDOUT: 'Connection timed out',
  EREMOTEIO: 'Remote I/O error',
} as const;

export type Errno = keyof typeof STRERROR;

/** EPROBE_DEFER never leaves the kernel. */
export type ProbeError = Errno | 'EPROBE_DEFER';
