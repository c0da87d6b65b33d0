#pragma once

#include <vector>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/detail/extended.hpp>
#include <netrel/core/detail/supervisor.hpp>
#include <netrel/engine/problem.hpp>

namespace netrel::detail {

/// How two elements become one.
enum class junction {
  parallel,           ///< side by side
  series,             ///< one after the other, with no terminal between
  series_at_terminal  ///< one after the other, and the terminal between must keep one of them
};

template <ring T>
outcomes<T> combine(junction kind, const outcomes<T>& a, const outcomes<T>& b) {
  if (kind == junction::series) return {T(a.up * b.up), T(a.down + a.up * b.down), T(0)};
  const T fatal = a.fatal + T(a.up + a.down) * b.fatal;
  const T just_one = a.up * b.down + a.down * b.up;
  if (kind == junction::parallel) return {T(a.up * b.up + just_one), T(a.down * b.down), fatal};
  return {T(a.up * b.up), just_one, T(fatal + a.down * b.down)};
}

/// The arithmetic of a reduction, recorded so that it can be done in any ring. It neither subtracts nor
/// divides.
struct recipe {
  struct step {
    junction kind;
    element_id first;
    element_id second;
  };

  std::size_t inputs = 0;
  buffer<step> steps{};           ///< step i makes element `inputs + i`
  buffer<element_id> required{};  ///< bridges, and the nodes that every connection needs
  bool hopeless = false;          ///< the terminals are apart even with everything up

  element_id add(junction kind, element_id first, element_id second) {
    steps.push_back({kind, first, second});
    return static_cast<element_id>(inputs + steps.size() - 1);
  }

  /// Appends the elements that the steps make to the inputs. Exact numbers grow along a chain of steps, so
  /// with them this may take long enough to need a `guard`.
  template <ring T>
  void extend(buffer<outcomes<T>>& elements, const supervisor* guard = nullptr) const {
    elements.reserve(inputs + steps.size());
    for (const step& s : steps) {
      if (guard != nullptr) guard->check();
      elements.push_back(combine(s.kind, elements[s.first], elements[s.second]));
    }
  }

  /// All elements, in the type `W`, which is `T` or a more precise one.
  template <ring W, ring T>
  [[nodiscard]] buffer<outcomes<W>> elements(const std::vector<probability<T>>& given,
                                             const supervisor* guard = nullptr) const {
    buffer<outcomes<W>> result;
    result.reserve(inputs + steps.size());
    for (const probability<T>& p : given) {
      const probability<W> precise = widen<W>(p);
      result.push_back({precise.up, precise.down, W(0)});
    }
    extend(result, guard);
    return result;
  }

  /// The factor of the reliability that lies outside the kernels.
  template <ring T>
  [[nodiscard]] probability<T> required_are_up(const buffer<outcomes<T>>& all,
                                               const supervisor* guard = nullptr) const {
    if (hopeless) return impossible<T>();
    probability<T> result;
    for (const element_id e : required) {
      if (guard != nullptr) guard->check();
      result = both(result, all[e].joins());
    }
    return result;
  }
};

}  // namespace netrel::detail
