/*
 * certiclique: maximum cliques, independent sets and lists of cliques, each checked by a proof.
 * Licence: MIT or Apache-2.0. `c/header` makes this file with cbindgen.
 *
 * - Vertices count from 0. Arrays and strings are copied, and need only be valid during the call.
 * - A function that can fail returns a code. `certiclique_last_error` then has the message, and `*out` is null.
 * - A null pointer is an error, except for options, for `data`, in `_free`, and for an array of no entries.
 *   A function that returns no code then sets the message, and returns 0 or null.
 * - Any number of calls may share a handle that they take as `const`. Others need it alone.
 * - A calling thread needs 128 KB of stack.
 * - Nothing is printed, and no signal handler is installed.
 */

#ifndef CERTICLIQUE_H
#define CERTICLIQUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Whether a call has succeeded. Later releases may add codes.
typedef enum {
  CERTICLIQUE_OK = 0,
  // A null pointer, a vertex out of range, or a request that makes no sense or is past a limit.
  CERTICLIQUE_ERROR_ARGUMENT = 1,
  // A file is malformed or ambiguous.
  CERTICLIQUE_ERROR_INPUT = 2,
  // A file cannot be read or written.
  CERTICLIQUE_ERROR_IO = 3,
  // A proof does not hold.
  CERTICLIQUE_ERROR_REJECTED = 4,
  // A bug in the library.
  CERTICLIQUE_ERROR_INTERNAL = 5,
} certiclique_code;

// How a run has ended. Later releases may add values.
typedef enum {
  // There is no result, or a stored proof concludes nothing.
  CERTICLIQUE_UNKNOWN = 0,
  // No clique is larger, or heavier.
  CERTICLIQUE_OPTIMAL = 1,
  // The run was stopped. The maximum lies between the weight and the upper bound.
  CERTICLIQUE_BOUNDED = 2,
  // The clique has the least weight that was asked for.
  CERTICLIQUE_FOUND = 3,
  // No clique has that weight.
  CERTICLIQUE_INFEASIBLE = 4,
  // No clique is missing from the list.
  CERTICLIQUE_COMPLETE = 5,
  // The list was cut short.
  CERTICLIQUE_PARTIAL = 6,
} certiclique_status;

// A token that ends the runs whose options have it.
typedef struct certiclique_cancel certiclique_cancel;

// A simple undirected graph. Loops and repeated edges are ignored.
typedef struct certiclique_graph certiclique_graph;

// The options of a run. Null stands for the defaults: checked, on all cores, with no limit and no proof file.
typedef struct certiclique_options certiclique_options;

// The result of a run. It does not depend on its graph, and what it returns is valid as long as it is.
typedef struct certiclique_result certiclique_result;

// Takes a clique, whose vertices are in increasing order and valid until it returns. It returns 0 to go on, and
// anything else to end the list. It must not throw, or leave by `longjmp`.
typedef int (*certiclique_callback)(const uint32_t *vertices, size_t size, void *data);

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The message of this thread's last error, or an empty one. It is valid until the thread's next error.
const char *certiclique_last_error(void);

// The library's version, such as "0.1.0".
const char *certiclique_version(void);

certiclique_code certiclique_cancel_new(certiclique_cancel **out);

// Ends the token's runs, also those that start later, as a time limit would. Call it from any thread, but not from a
// signal handler.
certiclique_code certiclique_cancel_request(const certiclique_cancel *cancel);

// Options that have the token stay valid.
void certiclique_cancel_free(certiclique_cancel *cancel);

// Edge `i` joins `ends[2 * i]` and `ends[2 * i + 1]`.
certiclique_code certiclique_graph_from_edges(size_t vertices,
                                              const uint32_t *ends,
                                              size_t edges,
                                              certiclique_graph **out);

// Compressed rows: vertex `v` is joined to `neighbours[starts[v]]` up to `neighbours[starts[v + 1] - 1]`. `starts` has
// `vertices + 1` entries, from 0. An edge may be in the row of either end, or of both.
certiclique_code certiclique_graph_from_rows(size_t vertices,
                                             const size_t *starts,
                                             const uint32_t *neighbours,
                                             certiclique_graph **out);

// `u` and `v` are joined unless `entries[u * vertices + v]` is 0. The matrix must be symmetric in that.
certiclique_code certiclique_graph_from_matrix(size_t vertices,
                                               const uint8_t *entries,
                                               certiclique_graph **out);

// Reads any file that the command does. `format` is a name that `--format` takes, or null to tell it from the file.
// With `weighted`, the vertices have the file's weights.
certiclique_code certiclique_graph_read(const char *path,
                                        const char *format,
                                        bool weighted,
                                        certiclique_graph **out);

// A new graph that joins exactly the pairs that `graph` does not, with the same weights and names.
certiclique_code certiclique_graph_complement(const certiclique_graph *graph, certiclique_graph **out);

// Gives each vertex a weight. `count` must be the number of vertices.
certiclique_code certiclique_graph_set_weights(certiclique_graph *graph,
                                               const uint64_t *weights,
                                               size_t count);

// The same with any finite numbers, each rounded to `digits` after the point. It fails if they then do not fit in 64 bits.
certiclique_code certiclique_graph_set_real_weights(certiclique_graph *graph,
                                                    const double *weights,
                                                    size_t count,
                                                    int32_t digits);

size_t certiclique_graph_vertex_count(const certiclique_graph *graph);

uint64_t certiclique_graph_edge_count(const certiclique_graph *graph);

// What the file calls `vertex`, or without a file its number from 1. It is valid as long as the graph.
const char *certiclique_graph_vertex_name(const certiclique_graph *graph, uint32_t vertex);

// The warnings about how its file was read, a line each. Show them to the user. It is valid as long as the graph.
const char *certiclique_graph_warnings(const certiclique_graph *graph);

void certiclique_graph_free(certiclique_graph *graph);

// Gives `callback` each maximal clique, on the caller's thread and in the same order on every run. `data` is passed
// on to it. The result has the count, and whether the list is complete. If not, a proof may have more cliques.
certiclique_code certiclique_list_cliques(const certiclique_graph *graph,
                                          const certiclique_options *options,
                                          certiclique_callback callback,
                                          void *data,
                                          certiclique_result **out);

certiclique_code certiclique_options_new(certiclique_options **out);

// Whether the verifier checks a proof while the search runs.
certiclique_code certiclique_options_set_check(certiclique_options *options, bool check);

// The threads of the search, or 0 for one on each core. The check has as many again.
certiclique_code certiclique_options_set_threads(certiclique_options *options, size_t threads);

// Ends a search after this long with true bounds, or with a partial list. `INFINITY` is no limit.
certiclique_code certiclique_options_set_time_limit(certiclique_options *options, double seconds);

// Asks only whether there is a clique of this size or weight, or lists only such cliques. 0 takes that back.
certiclique_code certiclique_options_set_at_least(certiclique_options *options, double amount);

// Writes the proof to a file, in the compact form or as VeriPB text. An empty path takes that back. If it is a pipe
// whose reader leaves, the process gets SIGPIPE, as for any write.
certiclique_code certiclique_options_set_proof(certiclique_options *options,
                                               const char *path,
                                               bool compact);

// A list has all cliques of exactly this many vertices, maximal or not. 0 takes that back.
certiclique_code certiclique_options_set_size(certiclique_options *options, size_t size);

// A list has at most this many cliques. `UINT64_MAX` is no limit.
certiclique_code certiclique_options_set_limit(certiclique_options *options, uint64_t cliques);

// Lets this token end the run.
certiclique_code certiclique_options_set_cancel(certiclique_options *options,
                                                const certiclique_cancel *cancel);

void certiclique_options_free(certiclique_options *options);

certiclique_status certiclique_result_status(const certiclique_result *result);

// The number of vertices in the clique or independent set.
size_t certiclique_result_size(const certiclique_result *result);

// Those vertices, in increasing order, or null if there are none.
const uint32_t *certiclique_result_vertices(const certiclique_result *result);

// Their weight, which without weights is their number.
double certiclique_result_weight(const certiclique_result *result);

// The same as exact decimal text, where a double may have rounded it.
const char *certiclique_result_weight_text(const certiclique_result *result);

// No clique or independent set weighs more. A list has none, and gives 0.
double certiclique_result_upper_bound(const certiclique_result *result);

// The same as exact decimal text.
const char *certiclique_result_upper_bound_text(const certiclique_result *result);

// The number of cliques in a list.
uint64_t certiclique_result_count(const certiclique_result *result);

// Whether the verifier has accepted a proof of the status.
bool certiclique_result_verified(const certiclique_result *result);

// Whether that proof covers the upper bound too. With a least weight it may not.
bool certiclique_result_upper_bound_verified(const certiclique_result *result);

void certiclique_result_free(certiclique_result *result);

// Finds a largest clique, or with weights a heaviest one.
certiclique_code certiclique_max_clique(const certiclique_graph *graph,
                                        const certiclique_options *options,
                                        certiclique_result **out);

// The same for an independent set. Its proof is about the complement.
certiclique_code certiclique_max_independent_set(const certiclique_graph *graph,
                                                 const certiclique_options *options,
                                                 certiclique_result **out);

// Checks a stored proof of `certiclique_max_clique`, in either form. The options must have the same least weight. The
// result has the proven bounds, and no vertices. If it is cancelled, the status is unknown.
certiclique_code certiclique_verify(const certiclique_graph *graph,
                                    const char *path,
                                    const certiclique_options *options,
                                    certiclique_result **out);

// The same for a proof of `certiclique_list_cliques`. The options must have the same least weight or size.
certiclique_code certiclique_verify_list(const certiclique_graph *graph,
                                         const char *path,
                                         const certiclique_options *options,
                                         certiclique_result **out);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* CERTICLIQUE_H */
