#include <stdint.h>

int64_t hash(int64_t a)
{
    return a + 1;
}

int64_t If(int64_t a, int64_t b)
{
    return a * b;
}
