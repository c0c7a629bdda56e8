// Levinson's recursion, which solves a Toeplitz system in a time that grows as its size squared.
#pragma once

#include <array>
#include <complex>

namespace gr::modemkit::wfm
{

// A positive definite Hermitian matrix, given by its first column.
template <int Size>
class Toeplitz
{
public:
    using Vector = std::array<std::complex<float>, Size>;

    explicit Toeplitz(const Vector& column)
    {
        std::array<std::complex<double>, Size> predictor{1.0}, earlier;
        double error_power = column[0].real();
        for (int order = 0; order < Size; ++order) {
            if (order > 0) {
                std::complex<double> missed = 0;
                for (int i = 0; i < order; ++i)
                    missed += std::complex<double>(column[order - i]) * predictor[i];
                const std::complex<double> reflection = missed / error_power;
                earlier = predictor;
                for (int i = 1; i <= order; ++i)
                    predictor[i] -= reflection * conj(earlier[order - i]);
                error_power *= 1 - norm(reflection);
            }
            for (int i = 0; i <= order; ++i)
                d_backward[order][i] = conj(predictor[order - i]);
            d_error_powers[order] = error_power;
        }
    }

    // The backward predictors are orthogonal under the matrix, so each adds its own share.
    Vector solve(const Vector& right_side) const
    {
        Vector solution{};
        for (int order = 0; order < Size; ++order) {
            const Vector& predictor = d_backward[order];
            std::complex<float> share = 0;
            for (int i = 0; i <= order; ++i)
                share += conj(predictor[i]) * right_side[i];
            share /= d_error_powers[order];
            for (int i = 0; i <= order; ++i)
                solution[i] += share * predictor[i];
        }
        return solution;
    }

private:
    std::array<Vector, Size> d_backward;
    std::array<float, Size> d_error_powers;
};

} // namespace gr::modemkit::wfm
