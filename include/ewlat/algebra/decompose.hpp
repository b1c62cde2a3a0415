// Eigen's decompositions of small complex matrices. They are slow to compile, and are templates so that a project of
// many files can compile them once, as examples/common/kernels.hpp does.
#pragma once

#include <Eigen/Core>
#include <Eigen/Eigenvalues>
#include <Eigen/SVD>
#include <concepts>

namespace ewlat {

using ComplexMatrix = Eigen::MatrixXcd;

namespace detail {

struct Spectrum {
  Eigen::VectorXd values;  ///< in ascending order
  ComplexMatrix vectors;   ///< as columns
};

template <std::same_as<ComplexMatrix> Matrix>
Spectrum spectrum_of(const Matrix& hermitian) {
  const Eigen::SelfAdjointEigenSolver<Matrix> solver(hermitian);
  return {solver.eigenvalues(), solver.eigenvectors()};
}

template <std::same_as<ComplexMatrix> Matrix>
double largest_singular_value(const Matrix& square) {
  return Eigen::JacobiSVD<Matrix, Eigen::NoQRPreconditioner>(square).singularValues()[0];
}

/// XZ†, for the singular value decomposition XΣZ†.
template <std::same_as<ComplexMatrix> Matrix>
Matrix nearest_unitary(const Matrix& square) {
  const Eigen::JacobiSVD<Matrix, Eigen::NoQRPreconditioner> svd(square, Eigen::ComputeFullU | Eigen::ComputeFullV);
  return svd.matrixU().lazyProduct(svd.matrixV().adjoint());
}

}  // namespace detail
}  // namespace ewlat
