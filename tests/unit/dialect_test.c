/* What small files are read as, whole and divided at every byte. */
#include "tests/support/readings.h"

static void separators_are_detected(void)
{
    CHECK(ROWS("lld", "a.txt", "1,2,0.5\n3, 4 ,1e3,,\n,,\n", "1|2|0.5\n3|4|1000\n", NULL),
          ROWS("lld", "a.txt", "1|2|0.5\r3|4|2\r", "1|2|0.5\n3|4|2\n", NULL),
          ROWS("lld", "a.txt", "1 2\t5\n3\t\t4  6\n7\t8\t9\n", "1|2|5\n3|4|6\n7|8|9\n", NULL),
          ROWS("ss", "a.txt", "New York,Los Angeles\nRome,San Jose\n",
               "New York|Los Angeles\nRome|San Jose\n", NULL),
          ROWS("ss", "a.txt", "Doe, J;Roe, K\nPoe, E;Loe, A\n", "Doe, J|Roe, K\nPoe, E|Loe, A\n",
               "T=comma would split it at commas"),
          ROWS("ss", "a.txt", "a,1 b,2\nc,3 d,4\n", "a,1|b,2\nc,3|d,4\n", "is split at spaces"),
          ROWS("ss", "a.txt", "a b\tc\nd e\n", "a b|c\nd|e\n", NULL),
          ROWS("s", "a.tsv", "New York\nRome, Italy\n", "New York\nRome, Italy\n", NULL),
          ROWS("s", "a.csv", "s\nNew York\nRome\n", "New York\nRome\n", "header"),
          ROWS("l", "a.txt", "1,2\n3,4\n", "1\n3\n", "more columns"),
          ROWS("ll", "a.txt", "1\t2\t7\n3\t\t4\n5\t6\t7\n8\t9\t7\n",
               "1|2\nerror 2: column 2: T needs a long for 't', but the cell is empty", NULL),
          ROWS("ll", "a.txt", "1\t2\n1 234\t5\n6\t7\n", "1|2\nerror 2: column 1", NULL),
          {"ll", "a.txt", "1:2\n", "1|2\n", NULL, {.separator = ':'}});
}

static void decimal_marks_are_never_guessed(void)
{
    CHECK(ROWS("ll", "a.csv", "1.0,20.00\n3,4.000\n", "1|20\nerror 2: column 2", NULL),
          ROWS("lld", "a.csv", "1;2;0,5\n3;4;1,250\n5;6;7\n", "1|2|0.5\n3|4|1.25\n5|6|7\n", NULL),
          ROWS("lld", "a.csv", "1;2;1,250\n", "1|2|1.25\n", NULL),
          ROWS("lld", "a.csv", "1;2;0.5\n3;4;1.250\n", "1|2|0.5\n3|4|1.25\n", NULL),
          ROWS("lld", "a.csv", "1,2,\"0,5\"\n3,4,\"-1,5e3\"\n", "1|2|0.5\n3|4|-1500\n", NULL),
          ROWS("lld", "a.csv", "1;2;0,5\n3;4;1.250\n",
               "1|2|0.5\nerror 2: column 3: T needs a double for 'w', but '1.250' could be", NULL),
          ROWS("lld", "a.csv", "1,2,5\n3,4,\"1,250\"\n",
               "1|2|5\nerror 2: column 3: T needs a double for 'w', but '1,250' could be", NULL),
          ROWS("lld", "a.csv", "1;2;5\n3;4;1.250,5\n", "1|2|5\nerror 2: column 3", NULL));
}

static void titles_and_headers_are_skipped_and_rows_are_not(void)
{
    char second[] = "2", to[] = "To", *mixed[] = {to, second, NULL};
    CHECK(ROWS("lld", "a.csv", "Roads 2024,,,\n\nW,note,T,s\n0.5,x y,2,1\n", "1|2|0.5\n",
               "1 line of title and a header on line 3; columns are taken by name"),
          ROWS("ll", "a.txt", "Survey 2024\nfrom to\n1 2\n", "1|2\n",
               "by position: s from 'from', t from 'to'"),
          ROWS("ll", "a.csv", "km,to\n0.5,1\n1,2\n",
               "error 2: column 1: T needs a long for 's', but '0.5' is not an integer (its title "
               "is 'km'",
               NULL),
          ROWS("ll", "a.csv", ",from,to\n0,5,6\n1,7,8\n", "5|6\n7|8\n", "s from 'from'"),
          ROWS("ss", "a.txt", "a,b\nTotal,\n", "a|b\nTotal|\n", "empty cells"),
          ROWS("ss", "a.txt", "caf\xe9,b\n", "caf\xe9|b\n", "not all UTF-8"),
          ROWS("ll", "a.txt", "The roads of Rome\n1,2\n", "1|2\n", "title up to line 1"),
          ROWS("ss", "a.csv", "Friends,\nt,s\nann,bob\ns,t\n", "bob|ann\nt|s\n", "by name"),
          ROWS("ss", "a.csv", "Source,Target\nann,bob\n", "ann|bob\n", "by position"),
          ROWS("ss", "a.csv", "who,whom\nann,bob\n", "who|whom\nann|bob\n", "--header T=yes"),
          ROWS("ss", "a.txt", "a b\ns t\n", "a|b\ns|t\n", NULL),
          ROWS("ll", "a.csv", "source,target\n", "", "header"), ROWS("ll", "a.txt", "", "", NULL),
          ROWS("lld", "a.txt", "1 two 3\n4 5 6\n", "error 1: column 2", NULL),
          ROWS("lld", "a.txt", "1 2\n4 5 6\n", "error 1: the line ends before column 3", NULL),
          ROWS("ll", "a.txt", "ann bob\ncat dan\n",
               "error 1: column 1: T needs a long for 's', but 'ann'", NULL),
          ROWS("ll", "a.csv", "ann,bob\ncat,dan\n",
               "error 1: column 1: T needs a long for 's', but 'ann'", NULL),
          ROWS("ll", "a.csv", "s,t\n1,x\n3,4\n", "error 2: column 2", NULL),
          ROWS("ll", "a.csv", "s,t\n1,2\ns,t\n3,4\n", "1|2\nerror 3: column 1", NULL),
          ROWS("ss", "a.txt", "a b\n#tag c\n", "a|b\n", "comments unless quoted"),
          {"ss", "a.csv", "who,whom\nann,bob\n", "ann|bob\n", "header", {.header = CHOICE_YES}},
          {"ss", "a.csv", "s,t\nann,bob\n", "s|t\nann|bob\n", NULL, {.header = CHOICE_NO}},
          {"ll", "a.csv", "x,y,to\n7,1,2\n", "2|1\n", "as chosen", {.columns = mixed}},
          {"ll",
           "a.csv",
           "x,y,z\n7,1,2\n",
           "error 1: no header has a column 'To'",
           NULL,
           {.columns = mixed}});
}

static void quotes_hold_anything(void)
{
    CHECK(
        ROWS("ss", "a.txt", "\"a,\"\"b\"\"\", \" c \" \r\n\"#d\",\"\"\n", "a,\"b\"| c \n#d|\n",
             NULL),
        ROWS("ls", "a.txt", "1,\"x\r\n2,y\n\n3,z\"\n4,w\n5,\n6",
             "1|x\r\n2,y\n\n3,z\n4|w\n5|\nerror 7: the line ends", NULL),
        ROWS("ll", "a.txt", "1,2,a\n3,4,\"x\n5,6,y\"\n7,8,z\n", "1|2\n3|4\n7|8\n", "more columns"),
        ROWS("ss", "a.txt", "\"New York\" Rome\n", "New York|Rome\n", NULL),
        ROWS("ls", "a.txt", "1|\"Weird Al\" Y\n2|5\" disk\n", "1|\"Weird Al\" Y\n2|5\" disk\n",
             NULL),
        ROWS("ls", "a.txt", "1,a\n2,\"b\n3,c\n",
             "1|a\nerror 2: the quote that starts on this line is never closed", NULL),
        ROWS("ls", "a.txt", "1,a\n2,\"b\n3,\"c\"\n", "1|a\nerror 2: column 2: the quote", NULL),
        {"ls", "a.txt", "1|\"a\n2|b\"\n", "1|\"a\n2|b\"\n", NULL, {.quotes = QUOTES_NONE}});
}

static void json_lines_are_read_by_key(void)
{
    CHECK(ROWS("sd", "a.txt",
               "{\"t\": 1.5, \"S\": \"\\u00e9\\n\\ud83d\\ude00\"}\n\n{\"s\":\"b\",\"t\":\"inf\"}\n",
               "\xc3\xa9\n\xf0\x9f\x98\x80|1.5\nb|inf\n", NULL),
          ROWS("ll", "a.txt", "{\"a\":1,\"b\":2,\"c\":[{\"]\":1}]}\n{\"b\":4,\"a\":3}\n",
               "1|2\n3|4\n", "taken in order"),
          ROWS("ll", "a.jsonl", "[1, 2]\n[3,4]\n", "1|2\n3|4\n", NULL),
          ROWS("ll", "a.jsonl", "{\"s\":1,\"t\":2}\n{\"s\":3,\"t\":null}\n",
               "1|2\nerror 2: the object has no \"t\"", NULL),
          ROWS("ll", "a.jsonl", "{\"s\":1,\"t\":2}\n{\"s\":3,\"t\":4\n",
               "1|2\nerror 2: expected one JSON object", NULL));
}

CU_TestInfo dialect_tests[] = {TEST(separators_are_detected),
                               TEST(decimal_marks_are_never_guessed),
                               TEST(titles_and_headers_are_skipped_and_rows_are_not),
                               TEST(quotes_hold_anything),
                               TEST(json_lines_are_read_by_key),

                               CU_TEST_INFO_NULL};
