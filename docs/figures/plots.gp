# The papers' figures, from what netrel and the example programs print.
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
  "" using "link_down":"all_proved" title "corrected Lemma 1" linecolor "red" dashtype 4, \
  "" using "link_down":"all_down" @exact

set output "harary_worst_pair.svg"
set title "H(10,3), the worst pair"
plot harary using "link_down":"pair_simple_lower" title "simple lower bound", \
  "" using "link_down":"pair_lower_7" title "lower bound (7)", \
  "" using "link_down":"pair_upper_7" title "upper bound (7)", \
  "" using "link_down":"pair_sum_15" title "(15) as printed" dashtype 2, \
  "" using "link_down":"pair_closed_16" title "(16) as printed" dashtype 2 linetype 6, \
  "" using "link_down":"pair_proved" title "corrected Lemma 1" linecolor "red" dashtype 4, \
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

threshold = "../../build/netrel threshold --csv --power-law "
set output "power_law_lifetime.svg"
set title "Degrees 1 to 100 by a power law with exponent 2.5; links fail at rate 1"
set ylabel "The giant component's survival"
set yrange [0:1.05]
plot for [links in "100 1000 10000"] "< " . threshold . "2.5 --degree-range 1,100 --rate 1 --until 3 --points 300 --edges " . links \
  using "time":"giant_component_survival" title links . " links"

set output "power_law_threshold.svg"
set title "The threshold of a pure power law"
set key top left
set xlabel "Exponent"
set ylabel "Threshold"
set xrange [2:4]
set label 1 "no giant\ncomponent" at 3.75, 0.5 center
# Each run prints its own heading, so the first is kept and the others are dropped.
plot "< for e in $(seq 200 347) 347.875; do " . threshold . "$e/100 | sed \"1s/^/percent,/; 2s/^/$e,/\"; done | sed '1!{/^percent/d}'" \
  using (column("percent") / 100):"threshold" notitle linecolor "black" linewidth 2.5
unset label 1

set terminal svg size 640,520 font "sans-serif,13" background "white"
set output "inhomogeneous_evolution.svg"
unset key
unset border
unset tics
unset grid
unset xlabel
unset ylabel
set xrange [-1.3:1.3]
set yrange [-1.1:1.2]
x_of(node) = sin(2 * pi * node / 5)
y_of(node) = cos(2 * pi * node / 5)
evolution = system("../../build/examples/inhomogeneous_network | tr , ' ' | tr '\\n' ' '")
links = 8
cell(row, column) = word(evolution, row * (3 + links) + column)
set multiplot layout 3,4 title "Each link is as wide as its chance of working; the number is the assessment"
do for [time=0:11] {
  row = 4 * time + 1
  set title sprintf("t = %d: %.3f", time, real(cell(row, 3))) offset 0,-0.8
  do for [i=1:links] {
    name = cell(0, 3 + i)
    u = int(name[6:6])
    v = int(name[8:8])
    set arrow i from x_of(u), y_of(u) to x_of(v), y_of(v) nohead back linecolor "#0072b2" linewidth 6 * real(cell(row, 3 + i))
  }
  plot sample [node=0:5:1] "+" using (x_of(node)):(y_of(node)) with points pointtype 7 linecolor "black"
}
unset multiplot
