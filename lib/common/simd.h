// Short arrays of real and complex numbers that compute element by element, as NumPy's do, in the
// processor's vector registers.
#pragma once

#include <cmath>
#include <complex>
#include <cstring>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

// Marks a function that does heavy arithmetic. All that it calls is inlined, and on x86 it is
// compiled with and without AVX2, for the loader to choose. 64-bit ARM always has NEON.
#if defined(__SANITIZE_ADDRESS__)
#define MODEMKIT_SIMD // inlined and instrumented, it would take many minutes to compile
#elif defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define MODEMKIT_SIMD __attribute__((flatten, target_clones("default", "arch=x86-64-v3")))
#else
#define MODEMKIT_SIMD __attribute__((flatten))
#endif

// Takes on the caller's instruction set, even in a debug build.
#if defined(__SANITIZE_ADDRESS__)
#define MODEMKIT_INLINE inline
#else
#define MODEMKIT_INLINE inline __attribute__((always_inline))
#endif

namespace gr::modemkit::simd
{

constexpr int width = 8; // the least that is computed at once

// GCC 12 keeps a vector that is wider than NEON's in memory, and compares it lane by lane.
#if defined(__x86_64__)
constexpr int register_width = 8;
#else
constexpr int register_width = 4;
#endif

// Aligned to 16 bytes only. A caller built without AVX does not always give a returned value 32,
// and an AVX2 clone that counted on it would crash.
typedef float Register __attribute__((vector_size(register_width * sizeof(float)), aligned(16)));
// Any floats as a register. With memcpy, a long array would go by way of the stack.
typedef float Stored __attribute__((vector_size(sizeof(Register)), aligned(4), may_alias));
typedef float Quad __attribute__((vector_size(4 * sizeof(float))));

// For large arrays of registers, which are faster if none straddles two cache lines.
constexpr int cache_line = 64;

// Subnormal numbers are slow on x86, and decaying averages reach them in silence. They count as
// zero in this thread for as long as the object lives.
class FlushSubnormals
{
#if defined(__x86_64__)
public:
    FlushSubnormals() { _mm_setcsr(d_saved | results_to_zero | inputs_to_zero); }
    ~FlushSubnormals() { _mm_setcsr(d_saved); }

private:
    static constexpr unsigned results_to_zero = 0x8000, inputs_to_zero = 0x0040;
    unsigned d_saved = _mm_getcsr();
#endif
};

template <int N>
struct Reals {
    static_assert(N % register_width == 0);
    static constexpr int registers = N / register_width;
    Register part[registers];

    Reals() = default;

    // Implicit, so that a number stands for an array that is full of it.
    MODEMKIT_INLINE Reals(float value)
    {
        // By way of memory: GCC 12 turns the direct form into eight inserts in a cloned function.
        float values[register_width];
#pragma omp simd
        for (int i = 0; i < register_width; ++i)
            values[i] = value;
        for (Register& each : part)
            std::memcpy(&each, values, sizeof(Register));
    }

    MODEMKIT_INLINE static Reals load(const float* values)
    {
        Reals result;
        for (int i = 0; i < registers; ++i)
            result.part[i] = *reinterpret_cast<const Stored*>(values + i * register_width);
        return result;
    }

    MODEMKIT_INLINE void store(float* values) const
    {
        for (int i = 0; i < registers; ++i)
            *reinterpret_cast<Stored*>(values + i * register_width) = part[i];
    }

    MODEMKIT_INLINE float operator[](int i) const
    {
        return part[i / register_width][i % register_width];
    }
    MODEMKIT_INLINE void set(int i, float value)
    {
        part[i / register_width][i % register_width] = value;
    }

#define MODEMKIT_ELEMENTWISE(name, expression)                                                     \
    MODEMKIT_INLINE friend Reals name(const Reals& left, const Reals& right)                       \
    {                                                                                              \
        Reals result;                                                                              \
        for (int i = 0; i < registers; ++i) {                                                      \
            const Register a = left.part[i], b = right.part[i];                                    \
            result.part[i] = expression;                                                           \
        }                                                                                          \
        return result;                                                                             \
    }
    MODEMKIT_ELEMENTWISE(operator+, (a + b))
    MODEMKIT_ELEMENTWISE(operator-, (a - b))
    MODEMKIT_ELEMENTWISE(operator*, (a * b))
    MODEMKIT_ELEMENTWISE(operator/, (a / b))
    MODEMKIT_ELEMENTWISE(min, (a < b ? a : b))
    MODEMKIT_ELEMENTWISE(max, (a > b ? a : b))
#undef MODEMKIT_ELEMENTWISE

    MODEMKIT_INLINE Reals& operator+=(const Reals& other) { return *this = *this + other; }

    MODEMKIT_INLINE friend Reals sqrt(const Reals& x)
    {
        Reals result;
        for (int i = 0; i < registers; ++i) {
            float values[register_width];
            std::memcpy(values, &x.part[i], sizeof(values));
#pragma omp simd
            for (int j = 0; j < register_width; ++j)
                values[j] = std::sqrt(values[j]);
            std::memcpy(&result.part[i], values, sizeof(values));
        }
        return result;
    }

    // What is left after the nearest whole number is taken away, for |x| below four million.
    MODEMKIT_INLINE friend Reals fraction(const Reals& x)
    {
        constexpr float rounder = 3 << 22; // floats of this size are whole numbers
        return x - ((x + rounder) - rounder);
    }

    MODEMKIT_INLINE friend float sum(const Reals& x)
    {
        const Quad quad = x.folded();
        return (quad[0] + quad[2]) + (quad[1] + quad[3]);
    }

    // Of complex numbers whose parts alternate.
    MODEMKIT_INLINE friend std::complex<float> sum_of_pairs(const Reals& x)
    {
        const Quad quad = x.folded();
        return {quad[0] + quad[2], quad[1] + quad[3]};
    }

private:
    MODEMKIT_INLINE Quad folded() const
    {
        Register all = part[0];
        for (int i = 1; i < registers; ++i)
            all += part[i];
        Quad quad = {all[0], all[1], all[2], all[3]};
        for (int i = 4; i < register_width; i += 4)
            quad += Quad{all[i], all[i + 1], all[i + 2], all[i + 3]};
        return quad;
    }
};

// Real and imaginary parts are kept apart, so a product needs no shuffling.
template <int N>
struct Complexes {
    Reals<N> re, im;

    MODEMKIT_INLINE static Complexes all(std::complex<float> z) { return {z.real(), z.imag()}; }

    MODEMKIT_INLINE std::complex<float> operator[](int i) const { return {re[i], im[i]}; }
    MODEMKIT_INLINE void set(int i, std::complex<float> z)
    {
        re.set(i, z.real());
        im.set(i, z.imag());
    }

    MODEMKIT_INLINE friend Complexes operator+(const Complexes& a, const Complexes& b)
    {
        return {a.re + b.re, a.im + b.im};
    }
    MODEMKIT_INLINE friend Complexes operator-(const Complexes& a, const Complexes& b)
    {
        return {a.re - b.re, a.im - b.im};
    }
    MODEMKIT_INLINE friend Complexes operator*(const Complexes& a, const Complexes& b)
    {
        return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
    }
    MODEMKIT_INLINE friend Complexes operator*(const Complexes& a, std::complex<float> b)
    {
        return a * all(b);
    }
    MODEMKIT_INLINE friend Complexes operator*(const Complexes& a, const Reals<N>& b)
    {
        return {a.re * b, a.im * b};
    }
    MODEMKIT_INLINE friend Complexes operator*(const Complexes& a, float b)
    {
        return {a.re * b, a.im * b};
    }
    MODEMKIT_INLINE Complexes& operator+=(const Complexes& other) { return *this = *this + other; }

    MODEMKIT_INLINE friend Complexes conj(const Complexes& z) { return {z.re, z.im * -1.0f}; }
    MODEMKIT_INLINE friend Reals<N> norm(const Complexes& z) { return z.re * z.re + z.im * z.im; }
    MODEMKIT_INLINE friend std::complex<float> sum(const Complexes& z)
    {
        return {sum(z.re), sum(z.im)};
    }
};

// Element i is x[i ^ Mask], for a Mask below `register_width`.
template <int Mask, int N>
MODEMKIT_INLINE Reals<N> exchanged(Reals<N> x)
{
    for (Register& each : x.part)
#if defined(__x86_64__)
        each = __builtin_shufflevector(each, each, Mask, Mask ^ 1, Mask ^ 2, Mask ^ 3, Mask ^ 4,
                                       Mask ^ 5, Mask ^ 6, Mask ^ 7);
#else
        each = __builtin_shufflevector(each, each, Mask, Mask ^ 1, Mask ^ 2, Mask ^ 3);
#endif
    return x;
}

// exp(2 pi j cycles), good to 1e-5: Taylor's series for a quarter of the angle, squared twice.
template <int N>
MODEMKIT_INLINE Complexes<N> phasor(const Reals<N>& cycles)
{
    const Reals<N> x = fraction(cycles) * float(M_PI / 2), xx = x * x;
    const Complexes<N> quarter = {
        1 + xx * (-1 / 2.f + xx * (1 / 24.f + xx * (-1 / 720.f + xx * (1 / 40320.f)))),
        x * (1 + xx * (-1 / 6.f + xx * (1 / 120.f + xx * (-1 / 5040.f))))};
    const Complexes<N> half = quarter * quarter;
    return half * half;
}

} // namespace gr::modemkit::simd
