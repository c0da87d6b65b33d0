// Service in `double`.

#include <netrel/service/blame.hpp>
#include <netrel/service/detail/enclosure_rounds.hpp>

namespace netrel::detail {

NETREL_DETAIL_INSTANTIATE(pass_there_and_back<double>);
NETREL_DETAIL_INSTANTIATE(pass_there_and_back<double_double>);
NETREL_DETAIL_INSTANTIATE(pass_there_and_back<dual<double>>);
NETREL_DETAIL_INSTANTIATE(enclose_served<>);
NETREL_DETAIL_INSTANTIATE(blame_by_plan<double>);
NETREL_DETAIL_INSTANTIATE(enclose_blame_of<>);

}  // namespace netrel::detail
