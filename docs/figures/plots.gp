# The papers' figures, from what the example programs print.
set terminal svg size 640,400 font "sans-serif,13" background "white"
set datafile separator ","
set datafile columnheaders
set style data lines
set grid linecolor "#cccccc"
set key top left
set for [i=1:6] linetype i linewidth 1.6
output_of(program) = "< ../../build/examples/" . program . " | grep -v '^#'"
exact = 'title "exact" linecolor "black" linewidth 2.5'

set logscale xy
set format xy "10^{%T}"
set xlabel "A link's chance of being down"
set ylabel "Unreliability"
set xrange [1e-3:1]
set yrange [1e-9:10]
harary = output_of("harary_figures")

set output "harary_all_terminal.svg"
set title "H(10,3), all nodes"
plot harary using "link_down":"all_simple_lower" title "simple lower bound", \
  "" using "link_down":"all_lower_5" title "lower bound (5)", \
  "" using "link_down":"all_upper_6" title "upper bound (6)", \
  "" using "link_down":"all_sum_13" title "(13) as printed" dashtype 2, \
  "" using "link_down":"all_closed_14" title "(14) as printed" dashtype 2 linetype 6, \
  "" using "link_down":"all_down" @exact

set output "harary_worst_pair.svg"
set title "H(10,3), the worst pair"
plot harary using "link_down":"pair_simple_lower" title "simple lower bound", \
  "" using "link_down":"pair_lower_7" title "lower bound (7)", \
  "" using "link_down":"pair_upper_7" title "upper bound (7)", \
  "" using "link_down":"pair_sum_15" title "(15) as printed" dashtype 2, \
  "" using "link_down":"pair_closed_16" title "(16) as printed" dashtype 2 linetype 6, \
  "" using "link_down":"pair_down" @exact

set xrange [1e-4:1]
set yrange [*:2]
do for [k=6:7] {
  set output sprintf("ensemble_%d.svg", k)
  set title sprintf("The mean over all graphs with %d vertices and 12 edges", k)
  plot output_of("ensemble_figures") . sprintf(" | grep '^[v%d]'", k) using "link_down":"lower" title "guaranteed lower bound", \
    "" using "link_down":"lower_as_printed" title "Theorem 2 as printed" dashtype 2, \
    "" using "link_down":"upper" title "Theorem 1", \
    "" using "link_down":"exact" @exact
}

set output "harary_stress.svg"
set title "H(10,3) under stress"
set key bottom right
set xlabel "A link's chance of being up"
set ylabel "Reliability"
set xrange [1e-3:1]
set yrange [1e-24:10]
plot harary using "link_up":"all_lower_8" title "all nodes, lower bound (8)", \
  "" using "link_up":"all_upper_9" title "all nodes, upper bound (9)", \
  "" using "link_up":"pair_lower_17" title "worst pair, lower bound (17)", \
  "" using "link_up":"all_up" @exact, \
  "" using "link_up":"pair_up" title "worst pair, exact" linecolor "black" dashtype 2

unset logscale
unset format
set autoscale
set output "scale_free.svg"
set title "Degrees by a power law with exponent 2.5"
set key top left
set ylabel "The giant component's share"
plot output_of("scale_free_network") using "link_up":"pure" title "pure", \
  "" using "link_up":"up_to_100" title "degrees up to 100", \
  "" using "link_up":"cut_off_at_10" title "cut-off at 10"

set output "inhomogeneous.svg"
set title "Five nodes, eight unequal links"
set key top right
set xlabel "Time"
set ylabel "Probability"
plot output_of("inhomogeneous_network") using "time":"assessment" title "assessment", "" using "time":"reliability" @exact
