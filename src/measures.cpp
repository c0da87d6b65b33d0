// Service in `double`, enclosures, estimates, and the searches for cuts.

#include <netrel/bounds/detail/question_enclosure.hpp>
#include <netrel/cuts/detail/element_cut_lister.hpp>
#include <netrel/sampling/detail/question_sampling.hpp>
#include <netrel/service/blame.hpp>
#include <netrel/service/detail/cut_ranking.hpp>
#include <netrel/service/detail/enclosure_rounds.hpp>
#include <netrel/service/detail/service_sampler.hpp>

namespace netrel::detail {

NETREL_DETAIL_INSTANTIATE(find_likely_cuts<>);

NETREL_DETAIL_INSTANTIATE(switching_of<double>);
NETREL_DETAIL_INSTANTIATE(sample_service<>);
NETREL_DETAIL_INSTANTIATE(enclosure_of<>);
NETREL_DETAIL_INSTANTIATE(estimate_of<>);
NETREL_DETAIL_INSTANTIATE(likeliest_cuts_of<>);
NETREL_DETAIL_INSTANTIATE(list_element_cuts<>);
NETREL_DETAIL_INSTANTIATE(pass_there_and_back<double>);
NETREL_DETAIL_INSTANTIATE(consider_likely_service<>);
NETREL_DETAIL_INSTANTIATE(pass_there_and_back<double_double>);
NETREL_DETAIL_INSTANTIATE(pass_there_and_back<dual<double>>);
NETREL_DETAIL_INSTANTIATE(enclose_served<>);
NETREL_DETAIL_INSTANTIATE(blame_by_plan<double>);
NETREL_DETAIL_INSTANTIATE(enclose_blame_of<>);

}  // namespace netrel::detail
