/* The tests of the C interface. They write files in the current folder, and print only what fails.
 * The argument is how many small graphs to solve in the search for leaks. */

#include <certiclique.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

static void expect(bool holds, int line, const char *text) {
    if (!holds) {
        fprintf(stderr, "line %d: %s: %s\n", line, text, certiclique_last_error());
        abort();
    }
}

#define EXPECT(condition) expect((condition), __LINE__, #condition)
#define OK(call) EXPECT((call) == CERTICLIQUE_OK)
#define SAYS(text) (strstr(certiclique_last_error(), (text)) != NULL)
#define FAILS(call, code, text) EXPECT((call) == CERTICLIQUE_ERROR_##code && SAYS(text))

/* A triangle with a tail. */
static certiclique_graph *paw(void) {
    const uint32_t ends[] = {0, 1, 1, 2, 0, 2, 2, 3, 3, 3, 1, 0};
    certiclique_graph *graph;
    OK(certiclique_graph_from_edges(4, ends, 6, &graph));
    return graph;
}

static certiclique_graph *random_graph(size_t size, unsigned percent, uint64_t seed) {
    uint8_t *entries = calloc(size, size);
    certiclique_graph *graph;
    EXPECT(entries != NULL);
    for (size_t u = 0; u < size; u++) {
        for (size_t v = 0; v < u; v++) {
            seed = seed * 6364136223846793005U + 1442695040888963407U;
            entries[u * size + v] = entries[v * size + u] = (seed >> 33) % 100 < percent;
        }
    }
    OK(certiclique_graph_from_matrix(size, entries, &graph));
    free(entries);
    return graph;
}

static certiclique_options *new_options(void) {
    certiclique_options *options;
    OK(certiclique_options_new(&options));
    return options;
}

static void write_file(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    EXPECT(file != NULL && fputs(text, file) >= 0 && fclose(file) == 0);
}

/* Whether it has this status and weight, and is verified. It is freed. */
static bool proves(certiclique_result *result, certiclique_status status, const char *weight) {
    const bool holds = certiclique_result_status(result) == status && certiclique_result_verified(result) &&
                       strcmp(certiclique_result_weight_text(result), weight) == 0;
    certiclique_result_free(result);
    return holds;
}

static void every_way_in_gives_the_same_graph(void) {
    const size_t starts[] = {0, 2, 3, 4, 4};
    const uint32_t neighbours[] = {1, 2, 2, 3};
    const uint8_t entries[] = {1, 1, 1, 0, 1, 0, 7, 0, 1, 1, 0, 1, 0, 0, 1, 0};
    certiclique_graph *graphs[4] = {paw()};
    certiclique_result *result;
    write_file("paw.csv", "source,target\nAda,Bo Li\nBo Li,Cy\nAda,Cy\nCy,Di\n");
    OK(certiclique_graph_from_rows(4, starts, neighbours, &graphs[1]));
    OK(certiclique_graph_from_matrix(4, entries, &graphs[2]));
    OK(certiclique_graph_read("paw.csv", NULL, false, &graphs[3]));
    EXPECT(strcmp(certiclique_graph_vertex_name(graphs[3], 1), "Bo Li") == 0);
    for (size_t at = 0; at < 4; at++) {
        EXPECT(certiclique_graph_vertex_count(graphs[at]) == 4 && certiclique_graph_edge_count(graphs[at]) == 4);
        OK(certiclique_max_independent_set(graphs[at], NULL, &result));
        EXPECT(certiclique_result_vertices(result)[1] == 3);
        EXPECT(proves(result, CERTICLIQUE_OPTIMAL, "2"));
        OK(certiclique_max_clique(graphs[at], NULL, &result));
        certiclique_graph_free(graphs[at]);
        EXPECT(certiclique_result_size(result) == 3 && certiclique_result_vertices(result)[2] == 2);
        EXPECT(certiclique_result_upper_bound(result) == 3 && certiclique_result_upper_bound_verified(result));
        EXPECT(proves(result, CERTICLIQUE_OPTIMAL, "3"));
    }
    OK(certiclique_graph_from_edges(0, NULL, 0, &graphs[0]));
    OK(certiclique_max_clique(graphs[0], NULL, &result));
    EXPECT(proves(result, CERTICLIQUE_OPTIMAL, "0"));
    certiclique_graph_free(graphs[0]);
}

static void weights_are_exact(void) {
    const uint64_t whole[] = {1, 1, UINT64_MAX, UINT64_MAX};
    const uint64_t power[] = {0, 0, 0, UINT64_C(1) << 60};
    const double real[] = {0.1, 0.2, 0.304, -1};
    const double wide[] = {1e30, 0.25, 1, 1};
    const double undefined[] = {NAN, 1, 1, 1};
    certiclique_graph *graph = paw();
    certiclique_options *options = new_options();
    certiclique_result *result;
    OK(certiclique_graph_set_weights(graph, whole, 4));
    FAILS(certiclique_graph_set_weights(graph, whole, 3), ARGUMENT, "3 weights for 4 vertices");
    FAILS(certiclique_graph_set_real_weights(graph, wide, 4, 2), ARGUMENT, "64 bits");
    FAILS(certiclique_graph_set_real_weights(graph, undefined, 4, 2), ARGUMENT, "NaN");
    OK(certiclique_max_clique(graph, NULL, &result));
    EXPECT(proves(result, CERTICLIQUE_OPTIMAL, "36893488147419103230"));
    OK(certiclique_graph_set_weights(graph, power, 4));
    OK(certiclique_options_set_at_least(options, (double)power[3]));
    OK(certiclique_max_clique(graph, options, &result));
    EXPECT(proves(result, CERTICLIQUE_FOUND, "1152921504606846976"));
    OK(certiclique_graph_set_real_weights(graph, real, 4, 2));
    OK(certiclique_options_set_at_least(options, 0.6));
    OK(certiclique_max_clique(graph, options, &result));
    EXPECT(certiclique_result_weight(result) == 0.6);
    EXPECT(proves(result, CERTICLIQUE_FOUND, "0.6"));
    OK(certiclique_options_set_at_least(options, 0.61));
    OK(certiclique_max_clique(graph, options, &result));
    EXPECT(certiclique_result_status(result) == CERTICLIQUE_INFEASIBLE);
    certiclique_result_free(result);
    certiclique_options_free(options);
    certiclique_graph_free(graph);
}

struct seen {
    pthread_t caller;
    size_t cliques, vertices, most;
};

static int see(const uint32_t *vertices, size_t size, void *data) {
    struct seen *seen = data;
    EXPECT(pthread_equal(seen->caller, pthread_self()) && vertices[0] < vertices[size - 1]);
    seen->cliques++;
    seen->vertices += size;
    return seen->cliques == seen->most;
}

/* The callback ends the list at the `most`, unless that is 0. */
static bool lists(const certiclique_graph *graph, const certiclique_options *options, size_t most, size_t cliques,
                  certiclique_status status) {
    struct seen seen = {pthread_self(), 0, 0, most};
    certiclique_result *result;
    OK(certiclique_list_cliques(graph, options, see, &seen, &result));
    EXPECT(seen.cliques == cliques && certiclique_result_count(result) == cliques);
    return proves(result, status, "0");
}

static int cancel_at_once(const uint32_t *vertices, size_t size, void *cancel) {
    EXPECT(vertices != NULL && size > 0);
    return certiclique_cancel_request(cancel);
}

static void lists_end_as_asked(void) {
    certiclique_graph *graph = paw();
    certiclique_graph *endless = random_graph(200, 90, 1);
    certiclique_options *options = new_options();
    certiclique_result *result;
    EXPECT(lists(graph, NULL, 0, 2, CERTICLIQUE_COMPLETE));
    EXPECT(lists(graph, NULL, 1, 1, CERTICLIQUE_PARTIAL));
    EXPECT(lists(endless, NULL, 5, 5, CERTICLIQUE_PARTIAL));
    OK(certiclique_options_set_size(options, 2));
    OK(certiclique_options_set_proof(options, "list.cqp", true));
    EXPECT(lists(graph, options, 0, 4, CERTICLIQUE_COMPLETE));
    OK(certiclique_verify_list(graph, "list.cqp", options, &result));
    EXPECT(certiclique_result_count(result) == 4);
    EXPECT(proves(result, CERTICLIQUE_COMPLETE, "0"));
    OK(certiclique_options_set_limit(options, 3));
    EXPECT(lists(graph, options, 0, 3, CERTICLIQUE_PARTIAL));
    certiclique_cancel *cancel;
    OK(certiclique_cancel_new(&cancel));
    OK(certiclique_options_set_cancel(options, cancel));
    OK(certiclique_list_cliques(graph, options, cancel_at_once, cancel, &result));
    EXPECT(certiclique_result_count(result) == 1);
    EXPECT(proves(result, CERTICLIQUE_PARTIAL, "0"));
    certiclique_cancel_free(cancel);
    certiclique_options_free(options);
    certiclique_graph_free(endless);
    certiclique_graph_free(graph);
}

static void proofs_hold_for_their_graph_alone(void) {
    certiclique_graph *graph = paw();
    certiclique_graph *other = random_graph(4, 100, 1);
    certiclique_graph *complement;
    certiclique_options *options = new_options();
    certiclique_result *result;
    OK(certiclique_graph_complement(graph, &complement));
    OK(certiclique_options_set_check(options, false));
    for (int compact = 0; compact < 2; compact++) {
        OK(certiclique_options_set_proof(options, "proof", compact));
        OK(certiclique_max_clique(graph, options, &result));
        EXPECT(!certiclique_result_verified(result));
        certiclique_result_free(result);
        OK(certiclique_verify(graph, "proof", NULL, &result));
        EXPECT(proves(result, CERTICLIQUE_OPTIMAL, "3"));
        FAILS(certiclique_verify(other, "proof", NULL, &result), REJECTED, "rejected");
        OK(certiclique_max_independent_set(graph, options, &result));
        certiclique_result_free(result);
        OK(certiclique_verify(complement, "proof", NULL, &result));
        EXPECT(proves(result, CERTICLIQUE_OPTIMAL, "2"));
    }
    certiclique_graph_free(graph);
    write_file("edge.clq", "p edge 2 1\ne 1 2\n");
    OK(certiclique_graph_read("edge.clq", "dimacs", false, &graph));
    OK(certiclique_options_set_proof(options, "./edge.clq", true));
    FAILS(certiclique_max_clique(graph, options, &result), ARGUMENT, "would replace");
    OK(certiclique_options_set_proof(options, "absent/proof", true));
    FAILS(certiclique_max_clique(graph, options, &result), IO, "absent/proof");
    certiclique_options_free(options);
    certiclique_graph_free(complement);
    certiclique_graph_free(other);
    certiclique_graph_free(graph);
}

static void mistakes_are_errors(void) {
    const uint32_t ends[] = {0, 4};
    const size_t falling[] = {0, 2, 1};
    const size_t rising[] = {0, 1, 2};
    const uint8_t lopsided[] = {0, 1, 0, 0};
    certiclique_graph *good = paw();
    certiclique_graph *graph = good;
    certiclique_options *options = new_options();
    certiclique_result *result;
    FAILS(certiclique_graph_from_edges(4, ends, 1, &graph), ARGUMENT, "out of range");
    EXPECT(graph == NULL);
    FAILS(certiclique_graph_from_edges(4, NULL, 1, &graph), ARGUMENT, "`ends` is a null");
    FAILS(certiclique_graph_from_edges(5, ends, 1, NULL), ARGUMENT, "`out` is a null");
    FAILS(certiclique_graph_from_edges(5, ends, SIZE_MAX, &graph), ARGUMENT, "at most");
    FAILS(certiclique_graph_from_rows(SIZE_MAX, rising, ends, &graph), ARGUMENT, "at most");
    FAILS(certiclique_graph_from_rows(2, falling, ends, &graph), ARGUMENT, "never fall");
    FAILS(certiclique_graph_from_rows(2, rising, ends, &graph), ARGUMENT, "out of range");
    FAILS(certiclique_graph_from_matrix(2, lopsided, &graph), ARGUMENT, "not symmetric");
    write_file("bad.clq", "p edge 2 1\ne 1 3\n");
    FAILS(certiclique_graph_read("bad.clq", NULL, false, &graph), INPUT, "bad.clq:2");
    FAILS(certiclique_graph_read("bad.clq", "novel", false, &graph), ARGUMENT, "one of");
    FAILS(certiclique_graph_read("absent.clq", NULL, false, &graph), IO, "absent.clq");
    FAILS(certiclique_graph_read(NULL, NULL, false, &graph), ARGUMENT, "`path` is a null");
    FAILS(certiclique_max_clique(NULL, NULL, &result), ARGUMENT, "`graph` is a null");
    FAILS(certiclique_list_cliques(good, NULL, NULL, NULL, &result), ARGUMENT, "`callback` is a null");
    FAILS(certiclique_options_set_threads(NULL, 1), ARGUMENT, "`options` is a null");
    FAILS(certiclique_options_set_time_limit(options, NAN), ARGUMENT, "time limit");
    FAILS(certiclique_options_set_proof(options, "-", true), ARGUMENT, "standard input or output");
    FAILS(certiclique_cancel_request(NULL), ARGUMENT, "`cancel` is a null");
    EXPECT(certiclique_graph_vertex_name(good, 4) == NULL && SAYS("out of range"));
    EXPECT(certiclique_result_status(NULL) == CERTICLIQUE_UNKNOWN && SAYS("`result` is a null"));
    certiclique_result_free(NULL);
    certiclique_options_free(options);
    certiclique_graph_free(good);
}

struct run {
    const certiclique_graph *graph;
    const certiclique_options *options;
    certiclique_result *result;
};

static void *solve(void *data) {
    struct run *run = data;
    EXPECT(*certiclique_last_error() == '\0');
    OK(certiclique_max_clique(run->graph, run->options, &run->result));
    return NULL;
}

static bool is_bounded(certiclique_result *result) {
    const bool holds = certiclique_result_status(result) == CERTICLIQUE_BOUNDED &&
                       certiclique_result_weight(result) < certiclique_result_upper_bound(result) &&
                       certiclique_result_upper_bound_verified(result);
    certiclique_result_free(result);
    return holds;
}

static void limits_and_tokens_end_runs_on_other_threads(void) {
    certiclique_graph *hard = random_graph(500, 90, 1);
    certiclique_options *limited = new_options();
    certiclique_options *cancellable = new_options();
    certiclique_cancel *cancel;
    certiclique_result *result;
    struct run runs[2] = {{hard, cancellable, NULL}, {hard, cancellable, NULL}};
    pthread_t threads[2];
    OK(certiclique_cancel_new(&cancel));
    OK(certiclique_options_set_cancel(cancellable, cancel));
    OK(certiclique_options_set_time_limit(limited, 0.2));
    for (size_t at = 0; at < 2; at++) {
        EXPECT(pthread_create(&threads[at], NULL, solve, &runs[at]) == 0);
    }
    OK(certiclique_max_clique(hard, limited, &result));
    EXPECT(is_bounded(result));
    OK(certiclique_cancel_request(cancel));
    certiclique_cancel_free(cancel);
    for (size_t at = 0; at < 2; at++) {
        EXPECT(pthread_join(threads[at], NULL) == 0 && is_bounded(runs[at].result));
    }
    OK(certiclique_max_clique(hard, cancellable, &result));
    EXPECT(is_bounded(result));
    certiclique_options_free(cancellable);
    certiclique_options_free(limited);
    certiclique_graph_free(hard);
}

static size_t bytes_in_use(void) {
#if defined(__GLIBC__) && __GLIBC_MINOR__ >= 33
    return mallinfo2().uordblks;
#else
    return 0;
#endif
}

/* The allocator keeps some freed blocks at hand, which count as in use. */
static void many_calls_leak_nothing(size_t calls) {
    const size_t kept = 256 << 10;
    const size_t before = bytes_in_use();
    for (size_t call = 0; call < calls; call++) {
        certiclique_graph *graph = random_graph(30, 5 + call % 40, call);
        certiclique_result *result;
        OK(certiclique_max_clique(graph, NULL, &result));
        EXPECT(certiclique_result_verified(result) && certiclique_result_weight(result) >= 1);
        certiclique_result_free(result);
        certiclique_graph_free(graph);
    }
    EXPECT(bytes_in_use() <= before + kept);
}

int main(int count, char **arguments) {
    EXPECT(count == 2 && signal(SIGINT, SIG_DFL) != SIG_ERR);
    every_way_in_gives_the_same_graph();
    weights_are_exact();
    lists_end_as_asked();
    proofs_hold_for_their_graph_alone();
    mistakes_are_errors();
    limits_and_tokens_end_runs_on_other_threads();
    many_calls_leak_nothing(strtoul(arguments[1], NULL, 10));
    EXPECT(signal(SIGINT, SIG_DFL) == SIG_DFL);
    return 0;
}
