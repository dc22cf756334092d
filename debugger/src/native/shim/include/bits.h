/* Bits, fields, bitmaps and byte order. */
#pragma once

#define BITS_PER_BYTE 8
#define BITS_PER_LONG 32
#define BIT(index) (1UL << (index))
#define BIT_ULL(index) (1ULL << (index))
#define GENMASK(high, low) ((~0UL >> (31 - (high))) & (~0UL << (low)))
#define GENMASK_ULL(high, low) ((~0ULL >> (63 - (high))) & (~0ULL << (low)))
#define lower_32_bits(value) ((u32)(value))
#define upper_32_bits(value) ((u32)((u64)(value) >> 32))

#define __bf_shf(mask) __builtin_ctzll(mask)
#define FIELD_PREP(mask, value) (((typeof(mask))(value) << __bf_shf(mask)) & (mask))
#define FIELD_PREP_CONST FIELD_PREP
#define FIELD_GET(mask, word) ((typeof(mask))(((word) & (mask)) >> __bf_shf(mask)))
#define FIELD_MAX(mask) ((mask) >> __bf_shf(mask))
#define FIELD_FIT(mask, value) ((value) <= FIELD_MAX(mask))

#define ffs(word) __builtin_ffs(word)
#define __ffs(word) ((unsigned long)__builtin_ctz(word))
#define fls(word) ({ u32 __word = (word); __word ? 32 - __builtin_clz(__word) : 0; })
#define __fls(word) (31UL - __builtin_clz(word))
#define ilog2(value) (63 - __builtin_clzll(value))
#define hweight8(word) __builtin_popcount((u8)(word))
#define hweight16(word) __builtin_popcount((u16)(word))
#define hweight32(word) __builtin_popcount(word)
#define is_power_of_2(value) (__builtin_popcountll(value) == 1)
#define roundup_pow_of_two(value) (1UL << fls((value) - 1))

#define BITS_TO_LONGS(count) DIV_ROUND_UP(count, BITS_PER_LONG)
#define DECLARE_BITMAP(name, count) unsigned long name[BITS_TO_LONGS(count)]
#define bitmap_zero(map, count) memset(map, 0, BITS_TO_LONGS(count) * sizeof(long))
bool test_bit(unsigned int index, const volatile unsigned long *map);
bool test_and_set_bit(unsigned int index, volatile unsigned long *map);
bool test_and_clear_bit(unsigned int index, volatile unsigned long *map);
#define set_bit(index, map) ((void)test_and_set_bit(index, map))
#define clear_bit(index, map) ((void)test_and_clear_bit(index, map))
#define __set_bit set_bit
#define __clear_bit clear_bit
unsigned long find_next_bit(const unsigned long *map, unsigned long count, unsigned long from);
#define find_first_bit(map, count) find_next_bit(map, count, 0)
#define for_each_set_bit(index, map, count) \
	for ((index) = find_first_bit(map, count); (index) < (count); (index) = find_next_bit(map, count, (index) + 1))

#define swab16 __builtin_bswap16
#define swab32 __builtin_bswap32
#define cpu_to_le16(value) ((u16)(value))
#define cpu_to_le32(value) ((u32)(value))
#define le16_to_cpu cpu_to_le16
#define le32_to_cpu cpu_to_le32
#define cpu_to_be16 swab16
#define cpu_to_be32 swab32
#define be16_to_cpu swab16
#define be32_to_cpu swab32
#define get_unaligned(pointer) (*(pointer))
#define put_unaligned(value, pointer) WRITE_ONCE(*(pointer), value)
#define get_unaligned_le16(pointer) (*(const u16 *)(pointer))
#define get_unaligned_le32(pointer) (*(const u32 *)(pointer))
#define put_unaligned_le16(value, pointer) put_unaligned(value, (u16 *)(pointer))
#define put_unaligned_le32(value, pointer) put_unaligned(value, (u32 *)(pointer))
