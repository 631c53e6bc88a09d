/* Tables as other tools write them by default, and the guesses that must be told or refused. */
#include "tests/support/readings.h"

static void rows_are_never_taken_for_titles(void)
{
    CHECK(ROWS("ssd", "a.csv", "x,y,z\na,b,NA\nc,d,3\n", "error 2: column 3", NULL),
          ROWS("ssd", "a.csv", "a,b,NA\nc,d,3\n", "error 1: column 3", NULL),
          ROWS("ssd", "a.csv", "a,b,\nc,d,3\n", "error 1: column 3", NULL),
          ROWS("ssd", "a.txt", "a b\nc d 3\n", "error 1: the line ends", NULL),
          ROWS("ssd", "a.csv", "ann,bob,far\nbob,cy,3\n", "error 1: column 3", NULL),
          ROWS("ssd", "a.csv", "a,b,weight\na,b,3\n", "a|b|3\n", "header"),
          ROWS("ll", "a.csv", "x,y\nann,bob\n1,2\n", "error 2: column 1", NULL),
          ROWS("ll", "a.csv", "1,x\na,b\n3,4\n", "error 1: column 2", NULL),
          ROWS("lld", "a.csv", "x,2,y\n3,4,5\n", "error 1: column 1", NULL),
          ROWS("ll", "a.txt", "Road network\nvon nach\n1 2\n", "1|2\n", "1 line of title"),
          ROWS("ssd", "a.txt", "My friends\nann bob 3\n", "ann|bob|3\n", "title up to line 1"),
          ROWS("ss", "a.txt", "node1 node2\nnode2 node3\n", "node1|node2\nnode2|node3\n", NULL),
          ROWS("ss", "a.txt", "start end\nstart A\n", "start|end\nstart|A\n", NULL),
          ROWS("ss", "a.txt", "ann bob NA\ncy dee 3\n", "ann|bob\ncy|dee\n", "more columns"),
          ROWS("ss", "a.csv", "who,whom\n1,2\n3,4\n", "1|2\n3|4\n", "--header T=no"),
          ROWS("ll", "a.csv", "Person.id|Tag.id\n", "", "header"),
          {"ssd", "a.csv", "x,y,z\na,b,NA\nc,d,3\n", "error 2", NULL, {.header = CHOICE_YES}});
}

static void a_hash_under_a_header_is_data_if_it_fits(void)
{
    CHECK(ROWS("ss", "a.csv", "s,t\n#a,b\n# a note\n%c,d\n", "#a|b\n%c|d\n", "has 2 rows"),
          ROWS("ll", "a.csv", "s,t\n#1,2\n3,4\n", "3|4\n", "header"),
          ROWS("ss", "a.csv", "s,t\n#a,\"b\nc\"\n", "#a|b\nc\n", "has 1 row"),
          ROWS("ss", "a.txt", "# friends\n#a b\nc d\n#e f\n", "c|d\n", "has 2 lines skipped"),
          {"ss", "a.txt", "#a b\nc #d\n", "#a|b\nc|#d\n", NULL, {.comments = CHOICE_NO}},
          {"ss", "a.csv", "s,t\n#a,b\nc,d\n", "c|d\n", "header", {.comments = CHOICE_YES}});
}

static void titles_and_keys_are_taken_by_meaning(void)
{
    CHECK(ROWS("lld", "a.csv", "Target,Source,Type,Id,Label,Weight\n1,2,Undirected,0,,0.5\n",
               "2|1|0.5\n", "add --undirected T"),
          ROWS("ss", "a.csv", "since:int,:END_ID(P),:START_ID(P)\n7,a,b\n", "b|a\n", "by meaning"),
          ROWS("lld", "a.csv", "km,to_id,from_id\n0.5,1,2\n", "2|1|0.5\n", "w from 'km'"),
          ROWS("ll", "a.csv", "from,to,source\n1,2,3\n", "1|2\n", "by position"),
          ROWS("ll", "a.csv", "u,v,start,end\n1,2,3,4\n", "1|2\n", "by position"),
          ROWS("lld", "a.csv", "Id,Source,Target\n0,1,2\n", "error 2: the line ends", NULL),
          ROWS("ll", "a.csv", "target,node\n1,2\n", "error 1: column 1: the header", NULL),
          ROWS("ll", "a.csv", "source,weight\n1,2\n", "error 1: column 2: the header", NULL),
          ROWS("ll", "a.csv", "# id,dst,src\n0,1,2\n", "2|1\n", "by meaning"),
          ROWS("ll", "a.txt", "# to Rome from Oslo\n0 1 2 3\n", "0|1\n", "more columns"),
          ROWS("lld", "a.jsonl", "{\"weight\":3,\"To\":1,\"From\":2}\n", "2|1|3\n", "by meaning"),
          ROWS("ll", "a.jsonl", "{\"t\":1,\"x\":2}\n", "error 1: the object has no \"s\"", NULL),
          ROWS("ll", "a.jsonl", "{\"src\":1,\"weight\":2}\n", "error 1: the object has no", NULL),
          ROWS("ll", "a.jsonl", "{\"s\":1,\"n\":7}\n{\"s\":1,\"t\":2,\"n\":7}\n",
               "error 1: the object has no \"t\"", NULL));
}

static void the_extension_speaks_for_a_separator(void)
{
    CHECK(ROWS("ss", "a.csv", "ann,bob,a;b\ncy,dee,c;d\n", "ann|bob\ncy|dee\n", "T=semicolon"),
          ROWS("ss", "a.csv", "a|1,b\nc|2,d\n", "a|1|b\nc|2|d\n", "T=pipe would split it at bars"),
          ROWS("ss", "a.csv", "ann;bob;0,5\ncy;dee;1,5\n", "ann|bob\ncy|dee\n", "T=comma"),
          ROWS("ss", "a.csv", "New York,Rome\nLos Angeles\n", "New York|Rome\nerror 2", NULL),
          ROWS("ss", "a.tsv", "a,b\tc\nd,e\tf\n", "a,b|c\nd,e|f\n", NULL));
}

static void integers_may_have_exponents_unless_they_are_rounded(void)
{
    CHECK(ROWS("ll", "a.txt", "1e+05 1.2e+07\n-2.5E3 1.234567800000000000e+07\n1.0E7 0e0\n",
               "100000|12000000\n-2500|12345678\n10000000|0\n", NULL),
          ROWS("l", "a.txt", "1.23457E+15\n",
               "error 1: column 1: T needs a long for 's', but "
               "'1.23457E+15' looks rounded",
               NULL),
          ROWS("l", "a.txt", "1\n1.2E+15\n", "1\nerror 2", NULL),
          ROWS("l", "a.txt", "1\n1.23457e+06\n", "1\nerror 2", NULL),
          ROWS("l", "a.txt", "1\n1.234567890123456768e+18\n", "1\nerror 2", NULL),
          ROWS("l", "a.txt", "1\n1.25e1\n", "1\nerror 2", NULL),
          ROWS("l", "a.txt", "1\n1e-400\n", "1\nerror 2", NULL),
          ROWS("i", "a.txt", "1\n3e9\n", "1\nerror 2", NULL));
}

static void row_numbers_are_no_data(void)
{
    CHECK(ROWS("ss", "a.txt", "\"V1\" \"V2\"\n\"4\" \"a\" \"b\"\n\"9\" \"b\" \"c\"\n", "a|b\nb|c\n",
               "skipped as row numbers"),
          ROWS("ll", "a.txt", "t s\n1 10 20\n2 30 40\n", "20|10\n40|30\n", "row numbers"),
          ROWS("lld", "a.txt", "from to\n1 2 5\n2 3 7\n", "1|2|5\n2|3|7\n", "header"),
          ROWS("ll", "a.txt", "from to\n7 2 5\n2 3 7\n", "7|2\n2|3\n", "more columns"),
          ROWS("ss", "a.csv", "\"\",\"V1\",\"V2\"\n\"1\",\"a\",\"b\"\n", "a|b\n", "header"),
          ROWS("ss", "a.csv", "_c0,_c1\na,b\n", "a|b\n", "header"),
          ROWS("ll", "a.csv", ",Unnamed: 0,a,b\n0,0,5,6\n", "5|6\n", "s from 'a'"),
          ROWS("lld", "a.csv", ",0,1,2\n0,5,6,1\n1,6,7,1\n2,7,8,1\n", "5|6|1\n6|7|1\n7|8|1\n",
               "header"),
          ROWS("ll", "a.csv", "0,1\n10,20\n", "0|1\n10|20\n", "--header T=yes"),
          ROWS("ll", "a.csv", "0,1\n1,2\n", "0|1\n1|2\n", NULL),
          ROWS("ll", "a.csv", "0,5,6\n1,6,7\n", "0|5\n1|6\n", "--columns T=2,3"));
}

static void a_quote_may_follow_a_backslash(void)
{
    CHECK(ROWS("ss", "a.txt", "a,b\n\"5\\\"\",\"x\\\\\\\"y\"\n\"z\",w\n", "a|b\n5\"|x\\\"y\nz|w\n",
               "--quotes T=doubled"),
          ROWS("ss", "a.txt", "\"C:\\\",\"a\\\"\"b\"\n", "C:\\|a\\\"b\n", NULL),
          ROWS("ls", "a.txt", "1,a\n2,\"b \\\"c\\\" d\ne\"\n", "1|a\n2|b \"c\" d\ne\n", "doubled"),
          {"ss", "a.txt", "\"a\\\\\",b\n", "a\\|b\n", NULL, {.quotes = QUOTES_BACKSLASHED}});
}

static void json_has_many_shapes(void)
{
    CHECK(
        ROWS("ll", "a.json", "[\n {\"t\": 2,\n  \"s\": 1},\n {\"s\": 3, \"t\": 4}\n]", "1|2\n3|4\n",
             NULL),
        ROWS("ll", "a.txt", "[[1,2],[3,4]]", "1|2\n3|4\n", NULL),
        ROWS("ll", "a.json", "[1,2]\n[3,4]\n", "1|2\n3|4\n", NULL),
        ROWS("ll", "a.json", "[]", "", NULL),
        ROWS("s", "a.json", "[\n\"a\",\n\"b\"]", "a\nb\n", NULL),
        ROWS("ll", "a.json", "{\n \"s\": 1, \"t\": 2\n}\n{\n \"s\": 3, \"t\": 4\n}\n", "1|2\n3|4\n",
             NULL),
        ROWS("ss", "a.json", "{\"t\":{\"0\":\"a\",\"1\":\"b\"},\"s\":{\"0\":\"c\",\"1\":\"d\"}}",
             "c|a\nd|b\n", NULL),
        ROWS("ll", "a.json", "{\"columns\":[\"t\",\"s\"],\"index\":[0],\"data\":[[1,2]]}", "2|1\n",
             NULL),
        ROWS("lld", "a.json",
             "{\"directed\":false,\"nodes\":[{\"id\":1},{\"id\":2},{\"id\":9}],"
             "\"links\":[{\"weight\":3,\"source\":1,\"target\":2}]}",
             "1|2|3\n2|1|3\n", "declares 1 vertex"),
        ROWS("ll", "a.json", "[\n{\"s\":1,\"t\":2},\n{\"s\":3,\"t\":\"x\"}\n]",
             "1|2\nerror 3: column 2", NULL),
        ROWS("ll", "a.json", "[\n{\"s\":1,\"t\":2},\n{\"s\":3,", "error 3: this is not JSON", NULL),
        ROWS("ll", "a.json", "{\"s\":[1,2],\"t\":[3]}", "error 1: expected an array of rows", NULL),
        ROWS("ss", "a.txt", "[[a]] [[b]]\n", "[[a]]|[[b]]\n", NULL));
}

CU_TestInfo writers_tests[] = {TEST(rows_are_never_taken_for_titles),
                               TEST(a_hash_under_a_header_is_data_if_it_fits),
                               TEST(titles_and_keys_are_taken_by_meaning),
                               TEST(the_extension_speaks_for_a_separator),
                               TEST(integers_may_have_exponents_unless_they_are_rounded),
                               TEST(row_numbers_are_no_data),
                               TEST(a_quote_may_follow_a_backslash),
                               TEST(json_has_many_shapes),
                               CU_TEST_INFO_NULL};
