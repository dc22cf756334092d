/* Bitmaps, allocation and strings. */

int shim_succeed(const void *subject)
{
	return 0;
}

bool test_bit(unsigned int index, const volatile unsigned long *map)
{
	return map[index / BITS_PER_LONG] & BIT(index % BITS_PER_LONG);
}

bool test_and_set_bit(unsigned int index, volatile unsigned long *map)
{
	bool was_set = test_bit(index, map);

	map[index / BITS_PER_LONG] |= BIT(index % BITS_PER_LONG);
	return was_set;
}

bool test_and_clear_bit(unsigned int index, volatile unsigned long *map)
{
	bool was_set = test_bit(index, map);

	map[index / BITS_PER_LONG] &= ~BIT(index % BITS_PER_LONG);
	return was_set;
}

unsigned long find_next_bit(const unsigned long *map, unsigned long count, unsigned long from)
{
	while (from < count && !test_bit(from, map))
		from++;
	return from;
}

/* Fresh memory is not zero, so that a driver which forgets to clear it does not get away with it. */
#define UNINITIALISED 0x5a

void *kmalloc(size_t size, gfp_t flags)
{
	void *block = sim_allocate(size);

	return block ? memset(block, flags & __GFP_ZERO ? 0 : UNINITIALISED, size) : NULL;
}

void *kmalloc_array(size_t count, size_t size, gfp_t flags)
{
	return (u64)count * size > SIZE_MAX ? NULL : kmalloc(count * size, flags);
}

void *kmemdup(const void *source, size_t size, gfp_t flags)
{
	void *block = sim_allocate(size);

	return block ? memcpy(block, source, size) : NULL;
}

static void *not_null(const void *pointer, size_t size)
{
	if (size && !pointer)
		sim_die("NULL pointer dereference");
	return (void *)pointer;
}

/* With -mbulk-memory each of these builtins is one instruction. */
void *memset(void *target, int byte, size_t size)
{
	return __builtin_memset(not_null(target, size), byte, size);
}

void *memmove(void *target, const void *source, size_t size)
{
	return __builtin_memmove(not_null(target, size), not_null(source, size), size);
}

void *memcpy(void *target, const void *source, size_t size)
{
	return memmove(target, source, size);
}

int memcmp(const void *a, const void *b, size_t size)
{
	for (const u8 *left = a, *right = b; size--; left++, right++)
		if (*left != *right)
			return *left - *right;
	return 0;
}

size_t strlen(const char *text)
{
	size_t length = 0;

	while (text[length])
		length++;
	return length;
}

int strncmp(const char *a, const char *b, size_t most)
{
	return memcmp(a, b, min(strlen(a) + 1, most));
}

ssize_t shim_strscpy(char *target, const char *source, size_t size)
{
	size_t length = snprintf(target, size, "%s", source);

	return length < size ? length : -E2BIG;
}

char *strim(char *text)
{
	for (size_t end = strlen(text); end > 0 && text[end - 1] <= ' '; end--)
		text[end - 1] = 0;
	while (*text && *text <= ' ')
		text++;
	return text;
}

void get_random_bytes(void *target, size_t size)
{
	for (u8 *byte = target; size--; byte++)
		*byte = sim_random() >> 24;
}
