#!/bin/sh
# Fills benchmarks/instances. A name ends in the field that the instance is solved over.
set -eu
cd "$(dirname "$0")/instances"
gen() {
	name=$1
	shift
	../../bin/minrank gen "$@" -o "$name"
}
gen digraph-20-dense.gf5.dimacs digraph 20 0.4 --seed 1
gen digraph-22-dense.gf3.dimacs digraph 22 0.5 --seed 1
gen digraph-30-dense.gf2.dimacs digraph 30 0.5 --seed 1
gen digraph-34-sparse.gf2.dimacs digraph 34 0.25 --seed 1
gen digraph-42-sparse.gf2.dimacs digraph 42 0.12 --seed 1
gen digraph-42-full.gf2.dimacs digraph 42 0.75 --seed 1
gen graph-40.gf3.dimacs graph 40 0.5 --seed 1
gen graph-46.gf2.dimacs graph 46 0.5 --seed 1
gen graph-52.gf2.dimacs graph 52 0.5 --seed 1
gen graph-56-sparse.gf2.dimacs graph 56 0.15 --seed 1
gen graph-72-full.gf2.dimacs graph 72 0.75 --seed 1
gen multicast-24x36.gf2.json multicast 24 36 0.5 --seed 1
gen planted-40.gf2.dimacs planted 40 6 0.2 --seed 1
gen johnson-8-3.gf2.dimacs johnson 8 3
gen kneser-7-2.gf3.dimacs kneser 7 2
gen mycielski-5.gf2.dimacs mycielski 5
gen paley-17.gf4.dimacs paley 17
