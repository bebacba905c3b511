#include "support.h"

#include <dsc/logbook/logbook.h>

#include <sqlite3.h>

#include <fstream>

namespace dsc::test {
namespace {

using testing::HasSubstr;

class LogbookTest : public testing::Test {
protected:
    LogbookTest()
    {
        std::string pattern = testing::TempDir() + "logbook-XXXXXX";
        m_folder = mkdtemp(pattern.data());
    }
    ~LogbookTest() override { remove_all(m_folder); }

    std::filesystem::path file(const char* name = "log") const { return m_folder / name; }

    std::vector<Entry> entries(std::int64_t after = 0, std::int64_t limit = -1) const
    {
        std::vector<Entry> all;
        Logbook(file(), Logbook::Access::read)
            .read([&](const Entry& entry) { all.push_back(entry); }, after, limit);
        return all;
    }

    /// Behind the logbook's back. Returns SQLite's message.
    std::string run_sql(const char* sql) const
    {
        sqlite3* database = nullptr;
        sqlite3_open(file().c_str(), &database);
        sqlite3_exec(database, sql, nullptr, nullptr, nullptr);
        std::string message = sqlite3_errmsg(database);
        sqlite3_close(database);
        return message;
    }

    static Entry append_one(const std::filesystem::path& path)
    {
        return Logbook(path, Logbook::Access::append)
            .append({}, "Utö", channel_70_hz, EquipmentEvent{});
    }

private:
    std::filesystem::path m_folder;
};

TEST_F(LogbookTest, EveryEventComesBackAsItWentIn)
{
    HeardCall damaged =
        heard_call("112 23 ?? 92 00 00 100 05 92 60 24 12 07 22 100 127", "100 1 2 3 4 127");
    damaged.signal = {"discriminator", -41.5, 312};
    const CallSymbols ack{symbols(merikotka_ack), symbols("100 1 2 3 4 127")};
    const std::vector<Event> events = {
        CallHeard{damaged}, CallOrdered{"'); DROP TABLE entries;--", ack},
        CallSent{{"abc", 2}, ack}, CallFailed{{"abc", 2}, "unplugged"},
        EquipmentEvent{true, "watch begun"}};
    std::vector<Entry> written;
    Logbook logbook(file(), Logbook::Access::append);
    for (const Event& event : events) {
        written.push_back(logbook.append(now(), "Järsö", 2187.5e3, event));
        EXPECT_TRUE(written.back().event == event) << key_of(event);
    }
    EXPECT_TRUE(entries() == written);
    EXPECT_TRUE(entries(1, 2) == std::vector(written.begin() + 1, written.begin() + 3));
}

TEST_F(LogbookTest, IdentitiesCarryOnAfterARestartAndDifferBetweenLogbooks)
{
    const Entry first = append_one(file());
    const Entry second = append_one(file());
    EXPECT_EQ(second.id, (EntryId{first.id.origin, 2}));
    EXPECT_EQ(second.number, 2);
    EXPECT_NE(append_one(file("other")).id, first.id);
}

TEST_F(LogbookTest, EntriesCannotBeChangedOrRemoved)
{
    append_one(file());
    EXPECT_THAT(run_sql("UPDATE entries SET site = 'Hanko'"), HasSubstr("append-only"));
    EXPECT_THAT(run_sql("DELETE FROM entries"), HasSubstr("append-only"));
    EXPECT_EQ(entries().at(0).site, "Utö");
}

TEST_F(LogbookTest, ALaterVersionIsLeftAlone)
{
    append_one(file());
    run_sql("PRAGMA user_version = 2");
    EXPECT_THAT(complaint([&] { append_one(file()); }), HasSubstr("format 2"));
}

TEST_F(LogbookTest, OtherFilesAreLeftAlone)
{
    run_sql("CREATE TABLE recipes (name)");
    EXPECT_THAT(complaint([&] { append_one(file()); }), HasSubstr("not a gr-dsc logbook"));
    std::ofstream(file("text")) << std::string(2000, 'x');
    EXPECT_THAT(complaint([&] { append_one(file("text")); }), HasSubstr("not a database"));
}

} // namespace
} // namespace dsc::test
