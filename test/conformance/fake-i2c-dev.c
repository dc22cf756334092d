/* Preloaded into i2c-tools: /dev/i2c-1 becomes a bus with a register file at 0x20, and no real device is opened. */
#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdarg.h>
#include <string.h>

#define FAKE_DESCRIPTOR 1000
#define CHIP 0x20

static unsigned char registers[256], pointer;
static unsigned long address;

int open(const char *path, int flags, ...)
{
	if (strcmp(path, "/dev/i2c-1") != 0)
		return errno = ENOENT, -1;
	for (int index = 0; index < 256; index++)
		registers[index] = index * 7;
	return FAKE_DESCRIPTOR;
}

int open64(const char *path, int flags, ...) __attribute__((alias("open")));

static void move(int is_read, unsigned char *bytes, int length)
{
	for (int index = 0; index < length; index++, pointer++) {
		if (is_read)
			bytes[index] = registers[pointer];
		else
			registers[pointer] = bytes[index];
	}
}

static int smbus(struct i2c_smbus_ioctl_data *request)
{
	int is_read = request->read_write == I2C_SMBUS_READ, size = request->size;
	unsigned char *bytes = (unsigned char *)request->data;

	if (address != CHIP)
		return errno = EREMOTEIO, -1;
	if (size == I2C_SMBUS_QUICK)
		return 0;
	if (size != I2C_SMBUS_BYTE || !is_read)
		pointer = request->command;
	if (size == I2C_SMBUS_BYTE)
		move(is_read, bytes, is_read);
	else if (size == I2C_SMBUS_BYTE_DATA || size == I2C_SMBUS_WORD_DATA)
		move(is_read, bytes, size == I2C_SMBUS_WORD_DATA ? 2 : 1);
	else if (size != I2C_SMBUS_BLOCK_DATA)
		move(is_read, bytes + 1, bytes[0]);
	else if (is_read && (registers[pointer] == 0 || registers[pointer] > I2C_SMBUS_BLOCK_MAX))
		return errno = EPROTO, -1;
	else
		move(is_read, bytes, 1 + (is_read ? registers[pointer] : bytes[0]));
	return 0;
}

static int transfer(struct i2c_rdwr_ioctl_data *request)
{
	for (struct i2c_msg *message = request->msgs; message < request->msgs + request->nmsgs; message++) {
		if (message->addr != CHIP)
			return errno = EREMOTEIO, -1;
		if (message->flags & I2C_M_RD) {
			move(1, message->buf, message->flags & I2C_M_RECV_LEN ? 1 + registers[pointer] : message->len);
		} else if (message->len > 0) {
			pointer = message->buf[0];
			move(0, message->buf + 1, message->len - 1);
		}
	}
	return request->nmsgs;
}

int ioctl(int descriptor, unsigned long request, ...)
{
	va_list arguments;
	va_start(arguments, request);
	void *argument = va_arg(arguments, void *);
	va_end(arguments);

	if (request == I2C_FUNCS)
		*(unsigned long *)argument = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL | I2C_FUNC_SMBUS_READ_BLOCK_DATA;
	if (request == I2C_SLAVE || request == I2C_SLAVE_FORCE)
		address = (unsigned long)argument;
	return request == I2C_SMBUS ? smbus(argument) : request == I2C_RDWR ? transfer(argument) : 0;
}
