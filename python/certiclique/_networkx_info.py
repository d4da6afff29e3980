"""What NetworkX is told about the backend whenever it is imported. This must not import NetworkX."""

from typing import Any

_EXACT = "The answer is exact, and checked by a proof. Past 32 nodes, the call must name the backend."
_FUNCTIONS = {
    "enumerate_all_cliques": "The list is checked by a proof. Within one size, the order is another.",
    "find_cliques": "The list is checked by a proof.",
    "large_clique_size": _EXACT,
    "max_clique": _EXACT,
    "max_weight_clique": "The answer is checked by a proof. Weights must be below 2**64 in size.",
    "maximum_independent_set": _EXACT,
    "node_clique_number": "The answer is checked by a proof. `cliques` is not supported.",
}


def describe() -> dict[str, Any]:
    return {
        "backend_name": "certiclique",
        "project": "certiclique",
        "package": "certiclique",
        "short_summary": "Exact cliques and independent sets, each checked by a proof.",
        "functions": {name: {"additional_docs": text} for name, text in _FUNCTIONS.items()},
    }
