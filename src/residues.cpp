// The exact engines modulo primes, which serve every rational type and the polynomials.

#include <netrel/lifetime/survival_signature.hpp>

namespace netrel::detail {

NETREL_DETAIL_INSTANTIATE(solve_kernel<residues>);
NETREL_DETAIL_INSTANTIATE(run_in_lanes<>);
NETREL_DETAIL_INSTANTIATE(count_working_sets<>);
NETREL_DETAIL_INSTANTIATE(interpolated_f_form<>);
NETREL_DETAIL_INSTANTIATE(signature_of<>);

}  // namespace netrel::detail
