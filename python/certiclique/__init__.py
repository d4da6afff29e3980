"""Maximum cliques, independent sets, vertex covers, and lists and counts of cliques, each checked by a proof.

>>> max_clique([("a", "b"), ("b", "c"), ("a", "c"), ("c", "d")]).nodes
['a', 'b', 'c']

A graph is a NetworkX, igraph or rustworkx graph, a SciPy or NumPy matrix, a list or array of edges, a pandas
table of edges, or the path of a file. Loops and parallel edges are ignored.
"""

from ._files import File
from ._listing import Cliques, cliques, count_cliques
from ._native import ProofRejected
from ._results import Counts, Progress, Result, Verdict
from ._solving import max_clique, max_independent_set, min_vertex_cover, verify

__all__ = [
    "Cliques",
    "Counts",
    "File",
    "Progress",
    "ProofRejected",
    "Result",
    "Verdict",
    "cliques",
    "count_cliques",
    "max_clique",
    "max_independent_set",
    "min_vertex_cover",
    "verify",
]
