#!/bin/sh
# Makes the inputs of study.csv again, byte for byte. ringgroom must be on the PATH.
set -eu
cd "$(dirname "$0")"
mkdir -p data
for nodes in 12 16 25 32 48; do
	ringgroom generate all-to-all --nodes $nodes -o data/all$nodes.csv
done
ringgroom generate hub --nodes 16 --circuits 5 -o data/hub16.csv
ringgroom generate tight -o data/tight104.json
ringgroom generate random --sets 256 --universe 16 --max-elements 6 -g 8 -o data/random256.json
ringgroom generate random --sets 1024 --universe 64 --max-elements 8 -g 16 -o data/random1024.json
ringgroom generate planted --sets 2048 --universe 200 --pool 10 -g 16 -o data/planted2048.json
