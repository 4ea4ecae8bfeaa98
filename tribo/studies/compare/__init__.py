"""The worst disagreement between two solvers, over ranges of a design's inputs."""
