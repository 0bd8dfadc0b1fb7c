// A short exact solver: find a path that survives, and try deleting each element of it.
//
//     g++ -O2 -std=c++17 -o solver examples/solver.cpp
//     crosscheck --command ./solver --stream

#include <algorithm>
#include <deque>
#include <iostream>
#include <optional>
#include <set>
#include <sstream>
#include <string>
#include <vector>

using Weights = std::vector<long long>;  // by element; one of weight 0 counts as deleted
using Elements = std::vector<int>;
constexpr long long INF = 1LL << 60;

struct Step { int head, element; };
std::vector<std::vector<Step>> steps;
std::set<int> terminals;

// The deletable elements of a path between two terminals that has the fewest.
std::optional<Elements> best_path(const Weights& room) {
    struct Visit { int vertex, source, element, previous; };
    std::vector<Visit> visits;
    std::deque<Visit> queue;
    std::set<std::pair<int, int>> seen;
    for (int t : terminals) queue.push_back({t, t, 0, -1});
    while (!queue.empty()) {
        Visit here = queue.front();
        queue.pop_front();
        if (here.vertex != here.source && terminals.count(here.vertex)) {
            Elements path;
            for (; here.previous >= 0; here = visits[here.previous])
                if (room[here.element] < INF) path.push_back(here.element);
            return path;
        }
        if (!seen.insert({here.vertex, here.source}).second) continue;
        visits.push_back(here);
        for (auto [head, element] : steps[here.vertex]) {
            Visit next{head, here.source, element, int(visits.size()) - 1};
            if (room[element] == INF) queue.push_front(next);
            else if (room[element] > 0) queue.push_back(next);
        }
    }
    return std::nullopt;
}

// Whether a greedy packing of paths shows that the budget is too small.
bool exceeds(Weights room, long long budget) {
    while (budget >= 0) {
        auto path = best_path(room);
        if (!path) return false;
        long long amount = INF;
        for (int element : *path) amount = std::min(amount, room[element]);
        for (int element : *path) room[element] -= amount;
        budget -= amount;
    }
    return true;
}

// The weights, with those of a cut within the budget set to 0.
std::optional<Weights> search(Weights weight, long long budget) {
    if (exceeds(weight, budget)) return std::nullopt;
    auto path = best_path(weight);
    if (!path) return weight;
    for (int element : *path) {
        long long cost = weight[element];
        weight[element] = 0;
        if (auto found = search(weight, budget - cost)) return found;
        weight[element] = INF;  // no cut holds it, so the other branches need not try it
    }
    return std::nullopt;
}

void answer(const std::vector<std::string>& lines) {
    steps.clear();
    terminals.clear();
    Weights weight;
    long long budget = INF;
    bool by_edge = false;
    int edge = 0, u, v;
    auto parse = [](const std::string& text) { return text == "inf" ? INF : std::stoll(text); };
    for (const std::string& line : lines) {
        std::istringstream fields(line);
        std::string key, text;
        if (!(fields >> key)) continue;
        if (key == "p" && fields >> text >> text >> u >> v) {
            by_edge = text == "edge";
            steps.resize(u + 1);
            weight.assign((by_edge ? v : u) + 1, 1);
        }
        if (key == "t") while (fields >> v) terminals.insert(v);
        if (key == "b") fields >> budget;
        if (key == "w" && fields >> v >> text) weight[v] = parse(text);
        if ((key == "a" || key == "e") && fields >> u >> v) {
            ++edge;
            if (fields >> text) weight[edge] = parse(text);
            steps[u].push_back({v, by_edge ? edge : v});
            if (key == "e") steps[v].push_back({u, by_edge ? edge : u});
        }
    }
    if (!by_edge) for (int t : terminals) weight[t] = INF;

    bool hopeless = best_path(weight) == Elements{};  // a path has nothing deletable on it
    for (long long limit = 0; !hopeless && limit <= budget; ++limit) {
        if (auto found = search(weight, limit)) {
            std::cout << "s CUT\nv";
            for (size_t x = 1; x < found->size(); ++x) if ((*found)[x] == 0) std::cout << ' ' << x;
            std::cout << '\n';
            return;
        }
    }
    std::cout << "s NO\n";
}

// One instance; or with --stream many, each of them and each answer followed by "end".
int main() {
    std::vector<std::string> lines;
    for (std::string line; std::getline(std::cin, line);) {
        if (line != "end") {
            lines.push_back(line);
            continue;
        }
        answer(lines);
        std::cout << "end" << std::endl;  // endl flushes
        lines.clear();
    }
    if (!lines.empty()) answer(lines);
}
