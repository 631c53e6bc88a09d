#include <ctype.h>
#include <stdint.h>
#include <stdio.h>

int64_t gcd(int64_t a, int64_t b)
{
    return b ? gcd(b, a % b) : a;
}

const char *initial(const char *name, int32_t number)
{
    static char text[32];
    snprintf(text, sizeof text, "%c%d", toupper((unsigned char)name[0]), number);
    return text;
}
