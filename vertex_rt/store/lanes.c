/* Each variant is compiled for its own instruction set, so the program runs on any host. */
#include "vertex_rt/store/lanes.h"

#include <glib.h>
#include <stdlib.h>

#define SHARED static inline __attribute__((always_inline))

SHARED size_t is_set(const uint64_t *bits, VrtVertex vertex)
{
    return bits[vertex / 64] >> vertex % 64 & 1;
}

SHARED const uint64_t *facing(const PackedRow *row, size_t block, const uint64_t *bits)
{
    return bits + (size_t)row->places[block] * BLOCK_WORDS;
}

SHARED size_t count_rest(const PackedRow *row, size_t from, const uint64_t *bits)
{
    size_t count = 0;
    for (; from < row->rest_count; from++)
        count += is_set(bits, row->rest[from]);
    return count;
}

SHARED VrtVertex *list_rest(const PackedRow *row, size_t from, const uint64_t *bits, VrtVertex *to)
{
    for (; from < row->rest_count; from++) {
        *to = row->rest[from];
        to += is_set(bits, row->rest[from]);
    }
    return to;
}

SHARED VrtVertex *list_word(const PackedRow *row, size_t block, int word, const uint64_t *bits,
                            VrtVertex *to)
{
    VrtVertex base = row->places[block] * BLOCK_BITS + (VrtVertex)word * 64;
    for (uint64_t both = row->blocks[block * BLOCK_WORDS + word] & facing(row, block, bits)[word];
         both; both &= both - 1)
        *to++ = base + (VrtVertex)__builtin_ctzll(both);
    return to;
}

static size_t count_scalar(const PackedRow *row, const uint64_t *bits)
{
    size_t count = count_rest(row, 0, bits);
    for (size_t block = 0; block < row->block_count; block++)
        for (int word = 0; word < BLOCK_WORDS; word++)
            count += (size_t)__builtin_popcountll(row->blocks[block * BLOCK_WORDS + word] &
                                                  facing(row, block, bits)[word]);
    return count;
}

static size_t list_scalar(const PackedRow *row, const uint64_t *bits, VrtVertex *list)
{
    VrtVertex *to = list;
    for (size_t block = 0; block < row->block_count; block++)
        for (int word = 0; word < BLOCK_WORDS; word++)
            to = list_word(row, block, word, bits, to);
    return (size_t)(list_rest(row, 0, bits, to) - list);
}

SHARED size_t count_words(const uint64_t *a, const uint64_t *b, size_t words)
{
    size_t count = 0;
    for (size_t at = 0; at < words; at++)
        count += (size_t)__builtin_popcountll(a[at] & b[at]);
    return count;
}

static size_t count_both_scalar(const uint64_t *a, const uint64_t *b, size_t words)
{
    return count_words(a, b, words);
}

#ifdef __x86_64__
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))
#define AVX512 __attribute__((target("avx512f,avx512vpopcntdq,bmi,bmi2,popcnt")))

/* ---- AVX2 ---- */

AVX2 SHARED __m256i half_in_common(const PackedRow *row, size_t half, const uint64_t *bits)
{
    return _mm256_and_si256(
        _mm256_loadu_si256((const __m256i *)row->blocks + half),
        _mm256_loadu_si256((const __m256i *)facing(row, half / 2, bits) + half % 2));
}

/* Mula's method: looks up each half of a byte. */
AVX2 SHARED __m256i count_bits(__m256i words)
{
    __m256i table =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    __m256i mask = _mm256_set1_epi8(15);
    __m256i low = _mm256_shuffle_epi8(table, _mm256_and_si256(words, mask));
    __m256i high = _mm256_shuffle_epi8(table, _mm256_and_si256(_mm256_srli_epi16(words, 4), mask));
    return _mm256_sad_epu8(_mm256_add_epi8(low, high), _mm256_setzero_si256());
}

AVX2 SHARED unsigned test_eight(const VrtVertex *vertices, const uint64_t *bits)
{
    __m256i eight = _mm256_loadu_si256((const __m256i *)vertices);
    __m256i words = _mm256_i32gather_epi32((const int *)bits, _mm256_srli_epi32(eight, 5), 4);
    __m256i to_top = _mm256_andnot_si256(eight, _mm256_set1_epi32(31));
    return (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(_mm256_sllv_epi32(words, to_top)));
}

AVX2 static size_t count_avx2(const PackedRow *row, const uint64_t *bits)
{
    __m256i sums = _mm256_setzero_si256();
    size_t count = 0, at = 0;
    for (size_t half = 0; half < 2 * row->block_count; half++)
        sums = _mm256_add_epi64(sums, count_bits(half_in_common(row, half, bits)));
    for (; at + 8 <= row->rest_count; at += 8)
        count += (size_t)__builtin_popcount(test_eight(row->rest + at, bits));
    return count + count_rest(row, at, bits) + (size_t)(sums[0] + sums[1] + sums[2] + sums[3]);
}

AVX2 static size_t count_both_avx2(const uint64_t *a, const uint64_t *b, size_t words)
{
    __m256i sums = _mm256_setzero_si256();
    size_t at = 0;
    for (; at + 4 <= words; at += 4)
        sums = _mm256_add_epi64(
            sums, count_bits(_mm256_and_si256(_mm256_loadu_si256((const __m256i *)(a + at)),
                                              _mm256_loadu_si256((const __m256i *)(b + at)))));
    return count_words(a + at, b + at, words - at) +
           (size_t)(sums[0] + sums[1] + sums[2] + sums[3]);
}

AVX2 static size_t list_avx2(const PackedRow *row, const uint64_t *bits, VrtVertex *list)
{
    VrtVertex *to = list;
    size_t at = 0;
    for (size_t half = 0; half < 2 * row->block_count; half++) {
        __m256i empty = _mm256_cmpeq_epi64(half_in_common(row, half, bits), _mm256_setzero_si256());
        for (int words = 15 ^ _mm256_movemask_pd(_mm256_castsi256_pd(empty)); words;
             words &= words - 1)
            to = list_word(row, half / 2, (int)(half % 2) * 4 + __builtin_ctz(words), bits, to);
    }
    for (; at + 8 <= row->rest_count; at += 8)
        for (unsigned hits = test_eight(row->rest + at, bits); hits; hits &= hits - 1)
            *to++ = row->rest[at + (size_t)__builtin_ctz(hits)];
    return (size_t)(list_rest(row, at, bits, to) - list);
}

/* ---- AVX-512 ---- */

AVX512 SHARED __m512i block_in_common(const PackedRow *row, size_t block, const uint64_t *bits)
{
    return _mm512_and_si512(_mm512_loadu_si512(row->blocks + block * BLOCK_WORDS),
                            _mm512_loadu_si512(facing(row, block, bits)));
}

AVX512 SHARED __mmask16 test_sixteen(const PackedRow *row, size_t at, const uint64_t *bits,
                                     __m512i *sixteen)
{
    __mmask16 valid = (__mmask16)_bzhi_u32(0xffff, (unsigned)MIN(row->rest_count - at, 16));
    *sixteen = _mm512_maskz_loadu_epi32(valid, row->rest + at);
    __m512i words = _mm512_mask_i32gather_epi32(_mm512_setzero_si512(), valid,
                                                _mm512_srli_epi32(*sixteen, 5), bits, 4);
    return _mm512_test_epi32_mask(_mm512_rorv_epi32(words, *sixteen), _mm512_set1_epi32(1));
}

AVX512 static size_t count_avx512(const PackedRow *row, const uint64_t *bits)
{
    __m512i sums = _mm512_setzero_si512(), sixteen;
    size_t count = 0;
    for (size_t block = 0; block < row->block_count; block++)
        sums = _mm512_add_epi64(sums, _mm512_popcnt_epi64(block_in_common(row, block, bits)));
    for (size_t at = 0; at < row->rest_count; at += 16)
        count += (size_t)__builtin_popcount(test_sixteen(row, at, bits, &sixteen));
    return count + (size_t)_mm512_reduce_add_epi64(sums);
}

AVX512 static size_t count_both_avx512(const uint64_t *a, const uint64_t *b, size_t words)
{
    __m512i sums = _mm512_setzero_si512();
    for (size_t at = 0; at < words; at += BLOCK_WORDS) {
        __mmask8 valid = (__mmask8)_bzhi_u32(0xff, (unsigned)MIN(words - at, BLOCK_WORDS));
        sums = _mm512_add_epi64(
            sums, _mm512_popcnt_epi64(_mm512_and_si512(_mm512_maskz_loadu_epi64(valid, a + at),
                                                       _mm512_maskz_loadu_epi64(valid, b + at))));
    }
    return (size_t)_mm512_reduce_add_epi64(sums);
}

AVX512 static size_t list_avx512(const PackedRow *row, const uint64_t *bits, VrtVertex *list)
{
    VrtVertex *to = list;
    __m512i sixteen;
    for (size_t block = 0; block < row->block_count; block++) {
        __m512i both = block_in_common(row, block, bits);
        for (unsigned words = _mm512_test_epi64_mask(both, both); words; words &= words - 1)
            to = list_word(row, block, __builtin_ctz(words), bits, to);
    }
    for (size_t at = 0; at < row->rest_count; at += 16) {
        __mmask16 hits = test_sixteen(row, at, bits, &sixteen);
        int count = __builtin_popcount(hits);
        _mm512_mask_storeu_epi32(to, (__mmask16)((1U << count) - 1),
                                 _mm512_maskz_compress_epi32(hits, sixteen));
        to += count;
    }
    return (size_t)(to - list);
}

int lanes_available(const Lanes **all)
{
    static const Lanes lanes[] = {{"scalar", count_scalar, list_scalar, count_both_scalar},
                                  {"avx2", count_avx2, list_avx2, count_both_avx2},
                                  {"avx512", count_avx512, list_avx512, count_both_avx512}};
    *all = lanes;
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2"))
        return 1;
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vpopcntdq") ? 3 : 2;
}
#else
int lanes_available(const Lanes **all)
{
    static const Lanes scalar = {"scalar", count_scalar, list_scalar, count_both_scalar};
    *all = &scalar;
    return 1;
}
#endif

const Lanes *lanes_chosen(void)
{
    const Lanes *all;
    int chosen = lanes_available(&all) - 1;
    for (int i = 0; i < chosen; i++)
        if (!g_strcmp0(getenv("S2BSP_SIMD"), all[i].name))
            chosen = i;
    return &all[chosen];
}
