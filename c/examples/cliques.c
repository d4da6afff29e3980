/* Prints a maximum clique and the maximal cliques of a graph file, or without one of a triangle with a tail. */

#include <certiclique.h>
#include <stdio.h>

static int print_clique(const uint32_t *vertices, size_t size, void *graph) {
    for (size_t at = 0; at < size; at++) {
        printf(" %s", certiclique_graph_vertex_name(graph, vertices[at]));
    }
    putchar('\n');
    return 0;
}

static certiclique_code report(certiclique_graph *graph) {
    certiclique_result *result;
    certiclique_code code = certiclique_max_clique(graph, NULL, &result);
    if (code != CERTICLIQUE_OK) {
        return code;
    }
    printf("maximum clique of size %zu, %s:\n", certiclique_result_size(result),
           certiclique_result_verified(result) ? "verified" : "not verified");
    print_clique(certiclique_result_vertices(result), certiclique_result_size(result), graph);
    certiclique_result_free(result);

    certiclique_options *options;
    code = certiclique_options_new(&options);
    if (code != CERTICLIQUE_OK) {
        return code;
    }
    certiclique_options_set_limit(options, 10);
    puts("maximal cliques, up to 10:");
    code = certiclique_list_cliques(graph, options, print_clique, graph, &result);
    certiclique_result_free(result);
    certiclique_options_free(options);
    return code;
}

int main(int count, char **arguments) {
    const uint32_t ends[] = {0, 1, 1, 2, 0, 2, 2, 3};
    certiclique_graph *graph;
    certiclique_code code = count > 1 ? certiclique_graph_read(arguments[1], NULL, false, &graph)
                                      : certiclique_graph_from_edges(4, ends, 4, &graph);
    if (code == CERTICLIQUE_OK) {
        if (*certiclique_graph_warnings(graph) != '\0') {
            fprintf(stderr, "warning: %s\n", certiclique_graph_warnings(graph));
        }
        code = report(graph);
    }
    if (code != CERTICLIQUE_OK) {
        fprintf(stderr, "error: %s\n", certiclique_last_error());
    }
    certiclique_graph_free(graph);
    return code != CERTICLIQUE_OK;
}
