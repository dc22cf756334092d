/* Allocation and strings. */
#pragma once

#define GFP_KERNEL 0u
#define GFP_ATOMIC 1u
#define GFP_NOWAIT 2u
#define GFP_DMA 4u
#define __GFP_ZERO 8u
#define __GFP_NOWARN 16u
#define PAGE_SHIFT 12
#define PAGE_SIZE BIT(PAGE_SHIFT)
#define PAGE_MASK (~(PAGE_SIZE - 1))

/* A page is known by its address. */
struct page;
#define virt_to_page(pointer) ((struct page *)((uintptr_t)(pointer) & PAGE_MASK))
#define page_address(page) ((void *)(page))
#define offset_in_page(pointer) ((uintptr_t)(pointer) & ~PAGE_MASK)
#define virt_to_phys sim_physical

void *kmalloc(size_t size, gfp_t flags);
void *kmalloc_array(size_t count, size_t size, gfp_t flags);
void *kmemdup(const void *source, size_t size, gfp_t flags);
#define kzalloc(size, flags) kmalloc(size, (flags) | __GFP_ZERO)
#define kcalloc(count, size, flags) kmalloc_array(count, size, (flags) | __GFP_ZERO)
#define kstrdup(text, flags) ((char *)kmemdup(text, strlen(text) + 1, flags))
#define kfree sim_free

void *memset(void *target, int byte, size_t size);
void *memcpy(void *target, const void *source, size_t size);
void *memmove(void *target, const void *source, size_t size);
int memcmp(const void *a, const void *b, size_t size);
size_t strlen(const char *text);
int strncmp(const char *a, const char *b, size_t most);
#define strcmp(a, b) strncmp(a, b, SIZE_MAX)
ssize_t shim_strscpy(char *target, const char *source, size_t size);
#define SHIM_STRSCPY(target, source, size, ...) shim_strscpy(target, source, size)
#define strscpy(target, ...) SHIM_STRSCPY(target, __VA_ARGS__, sizeof(target))
#define strlcpy strscpy
char *strim(char *text);

void get_random_bytes(void *target, size_t size);
#define get_random_u32 sim_random
