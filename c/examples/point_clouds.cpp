// Rejects the false matches between two point clouds.
//
// A rigid motion keeps distances, so the true matches agree with each other in pairs: they are a clique.

#include <certiclique.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iostream>
#include <memory>
#include <random>
#include <stdexcept>
#include <vector>

namespace {

constexpr std::size_t match_count = 300;
constexpr std::size_t true_count = 30;
constexpr double noise = 0.003;

using Point = std::array<double, 3>;

struct Match {
    Point first;
    Point second;
};

double distance(const Point &a, const Point &b) {
    return std::hypot(std::hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]);
}

// Points of a cube, and their partners in a moved copy. Only the first partners are right.
std::vector<Match> matched_clouds() {
    std::mt19937 random(1);
    auto uniform = [&random] { return static_cast<double>(random()) / std::mt19937::max() * 2 - 1; };
    std::vector<Match> matches;
    for (std::size_t at = 0; at < match_count; at++) {
        const Point point = {uniform(), uniform(), uniform()};
        const Point seen = at < true_count ? point : Point{uniform(), uniform(), uniform()};
        Point moved = {0.6 * seen[0] - 0.8 * seen[1] + 3, 0.8 * seen[0] + 0.6 * seen[1], seen[2]};
        for (double &coordinate : moved) {
            coordinate += noise * uniform();
        }
        matches.push_back({point, moved});
    }
    return matches;
}

void require(certiclique_code code) {
    if (code != CERTICLIQUE_OK) {
        throw std::runtime_error(certiclique_last_error());
    }
}

template <typename Handle> using Owned = std::unique_ptr<Handle, void (*)(Handle *)>;

Owned<certiclique_result> consistent_matches(const std::vector<Match> &matches) {
    std::vector<std::uint8_t> agrees;
    for (const Match &a : matches) {
        for (const Match &b : matches) {
            const double stretch = distance(a.first, b.first) - distance(a.second, b.second);
            agrees.push_back(std::abs(stretch) < 4 * noise ? 1 : 0);
        }
    }
    certiclique_graph *made = nullptr;
    require(certiclique_graph_from_matrix(matches.size(), agrees.data(), &made));
    const Owned<certiclique_graph> graph(made, certiclique_graph_free);
    certiclique_result *result = nullptr;
    require(certiclique_max_clique(graph.get(), nullptr, &result));
    return {result, certiclique_result_free};
}

} // namespace

int main() try {
    const auto result = consistent_matches(matched_clouds());
    const std::uint32_t *kept = certiclique_result_vertices(result.get());
    const std::size_t size = certiclique_result_size(result.get());
    const auto right = std::count_if(kept, kept + size, [](std::uint32_t match) { return match < true_count; });
    std::cout << "kept " << size << " of " << match_count << " matches, of which " << right << " are true, "
              << (certiclique_result_verified(result.get()) ? "verified" : "not verified") << '\n';
} catch (const std::exception &error) {
    std::cerr << "error: " << error.what() << '\n';
    return 1;
}
