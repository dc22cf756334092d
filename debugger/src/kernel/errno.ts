/** The errors that the drivers return, with the words that the C library has for each. */
export const STRERROR = {
  EIO: 'Input/output error',
  ENODEV: 'No such device',
  ENOENT: 'No such file or directory',
  EINVAL: 'Invalid argument',
  EPROTO: 'Protocol error',
  EBADMSG: 'Bad message',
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

/** Linux's numbers, where a program prints them. */
export const ERRNO_NUMBERS: Partial<Record<Errno, number>> = {
  EIO: 5,
  EINVAL: 22,
  EPROTO: 71,
  EBADMSG: 74,
  EOPNOTSUPP: 95,
  ETIMEDOUT: 110,
  EREMOTEIO: 121,
};

/** EPROBE_DEFER never leaves the kernel. */
export type ProbeError = Errno | 'EPROBE_DEFER';
