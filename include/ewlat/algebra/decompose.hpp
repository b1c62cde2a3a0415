// Eigen's decompositions of small complex matrices.
#pragma once

#include <Eigen/Core>
#include <concepts>
#include <ewlat/core/build.hpp>

#if EWLAT_DEFINITIONS
#include <Eigen/Eigenvalues>
#include <Eigen/SVD>
#endif

namespace ewlat {

using ComplexMatrix = Eigen::MatrixXcd;

namespace detail {

struct Spectrum {
  Eigen::VectorXd values;  ///< in ascending order
  ComplexMatrix vectors;   ///< as columns
};

// These are slow to compile. As templates they cost a program of bosons nothing.

template <std::same_as<ComplexMatrix> Matrix>
Spectrum spectrum_of(const Matrix& hermitian);

template <std::same_as<ComplexMatrix> Matrix>
double largest_singular_value(const Matrix& square);

/// XZ†, for the singular value decomposition XΣZ†.
template <std::same_as<ComplexMatrix> Matrix>
Matrix nearest_unitary(const Matrix& square);

#if EWLAT_DEFINITIONS

template <std::same_as<ComplexMatrix> Matrix>
Spectrum spectrum_of(const Matrix& hermitian) {
  const Eigen::SelfAdjointEigenSolver<Matrix> solver(hermitian);
  return {solver.eigenvalues(), solver.eigenvectors()};
}

template <std::same_as<ComplexMatrix> Matrix>
double largest_singular_value(const Matrix& square) {
  return Eigen::JacobiSVD<Matrix, Eigen::NoQRPreconditioner>(square).singularValues()[0];
}

template <std::same_as<ComplexMatrix> Matrix>
Matrix nearest_unitary(const Matrix& square) {
  const Eigen::JacobiSVD<Matrix, Eigen::NoQRPreconditioner> svd(square, Eigen::ComputeFullU | Eigen::ComputeFullV);
  return svd.matrixU().lazyProduct(svd.matrixV().adjoint());
}

#endif

}  // namespace detail
}  // namespace ewlat
