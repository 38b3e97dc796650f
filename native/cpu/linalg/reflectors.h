// Householder reflectors H = I − τ v vᵀ. Vectors are rows throughout, so that they are contiguous.
#pragma once

#include "cpu/linalg/blocks.h"

namespace x::X_ISA {

/// A sequence H₀, H₁, … Vector i starts at column i of its row with a 1. That and what is before it are never read.
template <class T> struct Reflectors {
  Block<T> vectors;
  T* taus;
};

/// Turns `values` into the vector of the reflector that leaves only their first element, and returns that element.
template <class T> T makeReflector(T* values, int64_t length, T& tau);

/// Multiplies `target` from the right by H₀ H₁ …, which takes its rows into the reflected basis.
template <class T> void reflect(const Block<T>& target, const Reflectors<T>& reflectors);

/// Multiplies it by … H₁ H₀, which takes them back. Rows of the identity need only a part of that work.
template <class T> void reflectBack(const Block<T>& target, const Reflectors<T>& reflectors, bool isIdentity = false);

template <class T> void fillIdentity(const Block<T>& target) {
  target.fill(0);
  for (int64_t row = 0; row < smaller(target.rows, target.columns); ++row) target[row][row] = 1;
}

} // namespace x::X_ISA
