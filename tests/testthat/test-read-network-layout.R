test_that("separators are detected", {
  path_arcs <- c("1>2=1", "2>3=1")
  for (lines in list(
    c("1 2", "2 3"), c("1\t2", "2  3 "), c(" 1   2", "\t2\t\t3"), c("1,2", "2, 3"),
    c("1;2;", "2;3;"),
    c("1|2", "2|3"), c("sep=;", "1;2", "2;3"), c("\"1\",\"2\"", "\"2\",\"3\""),
    c("1 2 # first", "#note", "2 3"), c("1 2 {}", "2 3 {}")
  )) {
    expect_arcs(lines, path_arcs)
  }
  expect_arcs(c("1:2", "2:3"), path_arcs, sep = ":")
  expect_arcs(c("1\t2 3 7", "2\t3 4 8"), c("1>2=3", "2>3=4"))
  expect_arcs(c("a b 0,5", "b c 1,25"), c("a>b=0.5", "b>c=1.25"))
  expect_arcs(c("New York\tRome", "Rome\tSan Jose"), c("New York>Rome=1", "Rome>San Jose=1"))
  expect_arcs(c("a b {'x': 1, 'weight': 2.5}", "b c {}"), c("a>b=2.5", "b>c=1"))
})

test_that("a header is told from a first edge", {
  expect_arcs(c("Target,Source", "a,b"), "b>a=1")
  expect_arcs(c("source_id,target_id", "a,b"), "a>b=1")
  expect_arcs(c("#source,target", "a,b"), "a>b=1")
  expect_arcs(c("# ToNodeId\tFromNodeId", "1\t2"), "2>1=1")
  expect_arcs(c("v1 v2", "v3 v4"), c("v1>v2=1", "v3>v4=1"))
  expect_arcs(c("start,end", "end,next"), c("start>end=1", "end>next=1"))
  expect_arcs(c("user1,user2", "user3,user4"), c("user1>user2=1", "user3>user4=1"))
  expect_arcs(c("\"from\" \"to\"", "\"1\" \"a\" \"b\"", "\"2\" \"b\" \"c\""), c("a>b=1", "b>c=1"))
  expect_arcs(c("from,to", "a,b", "from,to", "b,c"), c("a>b=1", "b>c=1"))
  expect_message(expect_arcs(c("caller,callee", "1,2"), "1>2=1"), "from \"caller\" to \"callee\"")
  unclear <- c("caller,callee", "a,b")
  expect_refused(unclear, "line 1.*`header = TRUE`", kind = "ambiguous")
  expect_message(expect_arcs(unclear, "a>b=1", header = TRUE), "caller")
  expect_arcs(unclear, c("a>b=1", "caller>callee=1"), header = FALSE)
  expect_refused(c("Id,Label", "1,a"), "list of nodes")
})

test_that("titles are skipped, with a message", {
  expect_message(expect_arcs(c("My data", "", "from,to", "a,b"), "a>b=1"), "skipped 1 line")
  expect_message(expect_arcs(c("Report 2019", "", "1 2", "2 3"), c("1>2=1", "2>3=1")), "Report")
  expect_message(expect_arcs(c("Who met whom", "a,b", "b,c"), c("a>b=1", "b>c=1")), "Who met")
  expect_arcs(c("a b", "", "c d", "d e"), c("a>b=1", "c>d=1", "d>e=1"))
})

test_that("hashtags are ids, not comments", {
  expect_arcs(
    c("# tags", "#r,#stats", "# more", "#stats,maths"), c("#r>#stats=1", "#stats>maths=1")
  )
  expect_arcs(c("#no space", "1 2"), "1>2=1")
})

test_that("the decimal mark is detected or asked for", {
  expect_arcs(c("1;2;1.234,5", "2;3;2"), c("1>2=1234.5", "2>3=2"))
  expect_arcs(c("1,2,\"1,234.5\"", "2,3,1e-2"), c("1>2=1234.5", "2>3=0.01"))
  unclear <- c("1;2;1.234", "2;3;56")
  expect_refused(unclear, "line 1.*`decimal", kind = "ambiguous")
  expect_arcs(unclear, c("1>2=1.234", "2>3=56"), decimal = ".")
  expect_arcs(unclear, c("1>2=1234", "2>3=56"), decimal = ",")
  expect_refused(c(rep("1\t2\t1", 6000), "2\t3\t1,234"), "line 6,001.*set `decimal`")
})

test_that("the start and end of a contact are not its nodes", {
  expect_arcs(c("node1,node2,start,end", "a,b,10,20"), "a>b=1", weights = NA)
  expect_message(expect_arcs(c("i,j,start,end", "a,b,10,20"), "a>b=1", weights = NA), "from \"i\"")
  expect_arcs(c("id,end,start", "7,b,a"), "a>b=1", weights = NA)
})
