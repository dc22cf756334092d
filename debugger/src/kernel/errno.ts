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
  EPERM: 'Operation not permitted',
  EFAULT: 'Bad address',
  EBUSY: 'Device or resource busy',
  ENOSYS: 'Function not implemented',
  // These two never leave the kernel, so only the `dma` command fails with them.
  EPROBE_DEFER: 'Driver requests probe retry',
  ENOTSUPP: 'Operation is not supported',
} as const;

export type Errno = keyof typeof STRERROR;

/** EPROBE_DEFER never leaves the kernel. */
export type ProbeError = Errno | 'EPROBE_DEFER';
