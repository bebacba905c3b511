#include <dsc/modem/frame_search.h>

#include <dsc/protocol/expansion.h>
#include <dsc/protocol/layout.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace dsc {
namespace {

constexpr float impossible = std::numeric_limits<float>::infinity();

// The chance that interference replaced a whole character. It keeps one wrecked copy from
// outvoting a clean one, and makes a clean copy worth about 7 nats for and 7 against.
constexpr float wrecked_chance = 1e-3F;

// A frame of no known layout starts this far behind. Among known layouts no value is favoured, so
// a rare call is never bent into a common one.
constexpr float unknown_layout_cost = 8;

// A verified frame is this far ahead of every other frame with a correct ECC.
constexpr float least_margin = 10;

// The ECC may settle close choices, but must be left something to check: on the evidence of its
// characters alone, a verified frame has at least this chance. One blank character gives 1 in 100.
constexpr float least_chance_without_ecc = 1.0F / 50;

// A shape that is this far behind can neither hold a verified frame nor be its rival.
const float plausible_cost = least_margin - std::log(least_chance_without_ecc);

// A symbol of a damaged call is shown only if it is this far ahead of noise and of its rivals.
constexpr float readable_margin = 5;

// A frame is there at all if its symbols average this score, or this many are readable.
constexpr float least_mean_score = 4;
constexpr std::ptrdiff_t least_readable_symbols = 5;

// Some radios send 0 for the closing repeats of the EOS, so those can only tip the balance.
constexpr float closing_repeat_weight = 1.5F;

/// For each symbol, how far it is behind the best one.
using Costs = std::array<float, symbol_count>;

/// What may stand in each place of a frame, from its first symbol through its ECC.
struct Shape {
    std::vector<SymbolSet> allowed;
    float cost = 0;

    std::size_t slots() const { return sequence_slots(allowed.size() - 1); }
};

Shape shape_of(std::vector<SymbolSet> allowed, float cost)
{
    allowed.push_back(~SymbolSet());
    return {std::move(allowed), cost};
}

void add_unknown_shapes(std::vector<Shape>& shapes, SymbolSet first, std::size_t fewest,
                        SymbolSet last)
{
    for (std::size_t length = fewest; length <= max_call_symbols; ++length) {
        std::vector allowed(length, ~symbols_in(words::endings()));
        allowed.front() &= first;
        allowed.back() = last;
        shapes.push_back(shape_of(allowed, unknown_layout_cost));
    }
}

const std::vector<Shape>& call_shapes()
{
    static const std::vector<Shape> shapes = [] {
        std::vector<Shape> all;
        for (const Layout& layout : layouts())
            all.push_back(shape_of(layout.allowed(), 0));
        // Phasing and filler cannot be formats: they are what a slipped frame would begin with.
        add_unknown_shapes(all, symbol_range(first_command, 124), min_call_symbols,
                           symbols_in(words::endings()));
        return all;
    }();
    return shapes;
}

std::vector<Shape> expansion_shapes(Symbol eos)
{
    const SymbolSet ending = symbol_range(eos, eos);
    const SymbolSet data = symbol_range(0, first_command - 1).set(no_information);
    const Symbol fine_position = symbol_of(Specifier::fine_position);
    std::vector shapes = {
        shape_of({symbol_range(fine_position, fine_position), data, data, data, data, ending}, 0)};
    add_unknown_shapes(shapes, symbol_range(fine_position, symbol_of(Specifier::persons_on_board)),
                       3, ending);
    return shapes;
}

void add_scores(SymbolScores& sum, const SymbolScores& more)
{
    std::ranges::transform(sum, more, sum.begin(), std::plus());
}

Costs costs_of(const SymbolScores& scores)
{
    const float best = std::ranges::max(scores);
    Costs costs;
    std::ranges::transform(scores, costs.begin(), [&](float score) { return best - score; });
    return costs;
}

Costs filled(float cost)
{
    Costs costs;
    costs.fill(cost);
    return costs;
}

/// The cheapest symbol, and how far behind it the next one is.
std::pair<Symbol, float> choose(Costs costs)
{
    auto* const best = std::ranges::min_element(costs);
    const float cost = std::exchange(*best, impossible);
    return {static_cast<Symbol>(best - costs.begin()), std::ranges::min(costs) - cost};
}

/// Given the cheapest way to each running XOR, the same after one more symbol.
Costs extended(const Costs& by_xor, const Costs& symbol_costs)
{
    const float hopeless = std::ranges::min(symbol_costs) + plausible_cost;
    Costs next = filled(impossible);
    for (std::size_t symbol = 0; symbol < symbol_count; ++symbol)
        if (symbol_costs[symbol] < hopeless)
            for (std::size_t sum = 0; sum < symbol_count; ++sum)
                next[sum] = std::min(next[sum], by_xor[sum ^ symbol] + symbol_costs[symbol]);
    return next;
}

/// One shape laid over the evidence.
struct Reading {
    const Shape* shape;
    std::vector<Costs> places; // impossible where the shape forbids the symbol
    float floor;               // the cost of its cheapest frame, if the ECC is not checked

    /// For each place and symbol, the cost of the cheapest frame that has it and a correct ECC.
    std::vector<Costs> with_ecc() const
    {
        Costs nothing = filled(impossible);
        nothing[0] = 0;
        std::vector<Costs> after(places.size(), nothing);
        for (std::size_t place = places.size() - 1; place > 0; --place)
            after[place - 1] = extended(after[place], places[place]);

        std::vector<Costs> result = places;
        Costs before = nothing;
        for (std::size_t place = 0; place < places.size(); ++place) {
            const float hopeless = std::ranges::min(places[place]) + plausible_cost;
            for (std::size_t symbol = 0; symbol < symbol_count; ++symbol) {
                float rest = impossible;
                if (places[place][symbol] < hopeless)
                    for (std::size_t sum = 0; sum < symbol_count; ++sum)
                        rest = std::min(rest, before[sum] + after[place][sum ^ symbol]);
                result[place][symbol] += rest + shape->cost;
            }
            before = extended(before, places[place]);
        }
        return result;
    }

    /// The chance of \p frame within this shape, if the ECC is not checked.
    float chance_of(const Symbols& frame) const
    {
        float chance = 1;
        for (std::size_t place = 0; place < places.size(); ++place) {
            float rivals = 0;
            for (const float cost : places[place])
                rivals += std::exp(places[place][frame[place]] - cost);
            chance /= rivals;
        }
        return chance;
    }
};

class Search {
public:
    /// \param slots from the DX slot of the first symbol on
    /// \param first_symbol evidence for the first symbol from other slots
    Search(std::span<const SymbolScores> slots, const SymbolScores& first_symbol) : m_slots(slots)
    {
        m_scores.resize(max_call_symbols + 1);
        m_scores[0] = first_symbol;
        for (std::size_t place = 0; place < m_scores.size(); ++place) {
            for (const std::size_t slot : {2 * place, 2 * place + repeat_lag_slots})
                if (slot < slots.size())
                    add_scores(m_scores[place], slots[slot]);
            m_costs.push_back(costs_of(m_scores[place]));
            m_best.push_back(choose(m_costs.back()).first);
        }
    }

    /// How far the best first symbol of any of \p shapes is ahead of noise.
    float opening_score(std::span<const Shape> shapes) const
    {
        SymbolSet openings;
        for (const Shape& shape : shapes)
            openings |= shape.allowed.front();
        float best = -impossible;
        for (std::size_t symbol = 0; symbol < symbol_count; ++symbol)
            if (openings[symbol])
                best = std::max(best, m_scores[0][symbol]);
        return best;
    }

    FrameResult run(std::span<const Shape> shapes) const
    {
        const std::vector<Reading> readings = plausible_readings(shapes);
        std::size_t wanted = 0;
        for (const Reading& reading : readings)
            if (const std::size_t slots = reading.shape->slots(); slots > m_slots.size())
                wanted = wanted == 0 ? slots : std::min(wanted, slots);
        if (wanted != 0)
            return {wanted, {}, false};
        if (auto frame = verified_frame(readings))
            return {sequence_slots(frame->size()), as_heard(*frame), true};
        return {readings.front().shape->slots(), readable_symbols(readings), false};
    }

private:
    /// The shapes that the evidence so far cannot rule out, cheapest first.
    std::vector<Reading> plausible_readings(std::span<const Shape> shapes) const
    {
        std::vector<float> floors;
        for (const Shape& shape : shapes)
            floors.push_back(floor_of(shape));
        const float limit = std::ranges::min(floors) + plausible_cost;

        std::vector<Reading> readings;
        for (std::size_t index = 0; index < shapes.size(); ++index) {
            if (floors[index] >= limit)
                continue;
            Reading& reading = readings.emplace_back(Reading{&shapes[index], {}, floors[index]});
            for (std::size_t place = 0; place < reading.shape->allowed.size(); ++place)
                reading.places.push_back(costs_at(*reading.shape, place));
        }
        std::ranges::stable_sort(readings, {}, &Reading::floor);
        return readings;
    }

    float floor_of(const Shape& shape) const
    {
        float floor = shape.cost;
        for (std::size_t place = 0; place < shape.allowed.size(); ++place) {
            const bool is_free =
                2 * place >= m_slots.size() ||
                (shape.allowed[place][m_best[place]] && !is_closed_at(shape, place));
            floor += is_free ? 0 : std::ranges::min(costs_at(shape, place));
        }
        return floor;
    }

    /// Whether \p place is the shape's EOS, and its closing repeats have come.
    bool is_closed_at(const Shape& shape, std::size_t place) const
    {
        return place + 2 == shape.allowed.size() && shape.slots() <= m_slots.size();
    }

    Costs costs_at(const Shape& shape, std::size_t place) const
    {
        Costs costs = m_costs[place];
        for (std::size_t symbol = 0; symbol < symbol_count; ++symbol)
            if (!shape.allowed[place][symbol])
                costs[symbol] = impossible;
        if (is_closed_at(shape, place)) {
            for (const std::size_t slot : {2 * place + 4, 2 * place + 6}) {
                const Costs repeat = costs_of(m_slots[slot]);
                for (std::size_t symbol = 0; symbol < symbol_count; ++symbol)
                    costs[symbol] += std::min(repeat[symbol], closing_repeat_weight);
            }
        }
        return costs;
    }

    std::optional<Symbols> verified_frame(const std::vector<Reading>& readings) const
    {
        std::vector<std::vector<Costs>> tables;
        std::vector<float> costs;
        for (const Reading& reading : readings)
            costs.push_back(std::ranges::min(tables.emplace_back(reading.with_ecc()).front()));
        const auto best = static_cast<std::size_t>(std::ranges::min_element(costs) - costs.begin());
        const float limit = costs[best] + least_margin;

        Symbols frame;
        float score = 0;
        for (std::size_t place = 0; place < tables[best].size(); ++place) {
            frame.push_back(choose(tables[best][place]).first);
            score += m_scores[place][frame.back()];
        }
        const auto has_rival = [&](const std::vector<Costs>& table) {
            for (std::size_t place = 0; place < table.size(); ++place)
                for (std::size_t symbol = 0; symbol < symbol_count; ++symbol)
                    if (table[place][symbol] < limit &&
                        (table.size() != frame.size() || symbol != frame[place]))
                        return true;
            return false;
        };
        // Shapes that were dropped as implausible are rivals too, unless this is well ahead of
        // them.
        if (limit > readings.front().floor + plausible_cost ||
            std::ranges::any_of(tables, has_rival) ||
            readings[best].chance_of(frame) < least_chance_without_ecc ||
            score < least_mean_score * static_cast<float>(frame.size()))
            return std::nullopt;
        frame.pop_back();
        return frame;
    }

    /// Each symbol on its own evidence: once the ECC has failed, nothing is inferred.
    HeardSymbols readable_symbols(const std::vector<Reading>& readings) const
    {
        HeardSymbols symbols;
        const Shape& shape = *readings.front().shape;
        for (std::size_t place = 0; place + 1 < shape.allowed.size(); ++place) {
            const auto [symbol, margin] = choose(m_costs[place]);
            const bool readable = std::min(margin, m_scores[place][symbol]) >= readable_margin &&
                                  shape.allowed[place][symbol];
            symbols.push_back(readable ? HeardSymbol(symbol) : std::nullopt);
        }
        const auto count = std::ranges::count_if(symbols, &HeardSymbol::has_value);
        return symbols.front() && count >= least_readable_symbols ? symbols : HeardSymbols{};
    }

    std::span<const SymbolScores> m_slots;
    std::vector<SymbolScores> m_scores; // for each place, from all its copies
    std::vector<Costs> m_costs;
    Symbols m_best;
};

} // namespace

SymbolScores score_character(std::span<const float, character_length> soft_bits, float clarity)
{
    std::array<float, character_length> odds_of_one{};
    std::ranges::transform(soft_bits, odds_of_one.begin(),
                           [](float soft_bit) { return 2 / (1 + std::exp(-soft_bit)); });
    const float prior = std::exp(clarity);
    SymbolScores scores;
    for (std::size_t symbol = 0; symbol < symbol_count; ++symbol) {
        float ratio = prior;
        for (std::size_t bit = 0; bit < character_length; ++bit)
            ratio *= character_bit(static_cast<Symbol>(symbol), bit) ? odds_of_one[bit]
                                                                     : 2 - odds_of_one[bit];
        scores[symbol] = std::log(wrecked_chance + (1 - wrecked_chance) * ratio);
    }
    return scores;
}

FrameResult search_call(std::span<const SymbolScores> slots)
{
    if (const std::size_t shortest = second_format_slot + sequence_slots(min_call_symbols);
        slots.size() < shortest)
        return {shortest, {}, false};

    SymbolScores first_format = slots[first_format_slot];
    add_scores(first_format, slots[first_format_slot + repeat_lag_slots]);
    const Search search(slots.subspan(second_format_slot), first_format);
    if (search.opening_score(call_shapes()) < -readable_margin)
        return {};
    FrameResult result = search.run(call_shapes());
    result.slots += second_format_slot;
    return result;
}

FrameResult search_expansion(std::span<const SymbolScores> slots, Symbol eos)
{
    if (slots.size() <= repeat_lag_slots)
        return {repeat_lag_slots + 1, {}, false};

    const std::vector<Shape> shapes = expansion_shapes(eos);
    const Search search(slots, {});
    return search.opening_score(shapes) < -1 ? FrameResult{} : search.run(shapes);
}

} // namespace dsc
