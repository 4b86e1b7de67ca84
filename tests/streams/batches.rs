//! A batch gives what its items give one by one, in every command.

use std::os::unix::process::ExitStatusExt;

use crate::common::{Record, SQUARE, Sandbox, close};

const SOLVE: &str = "persist | lp-emit | lp-solve";

/// Clouds of different sizes, in the files 1.csv to 5.csv, and the batch of their cycles in `all`.
fn clouds() -> Sandbox {
    let (sandbox, mut random) = (Sandbox::new(), fastrand::Rng::with_seed(7));
    for (file, count) in (1..).zip([30, 3, 45, 20, 25]) {
        let point = |_| format!("{},{}\n", random.f64(), random.f64());
        sandbox.write(&format!("{file}.csv"), "x,y\n".to_owned() + &(0..count).map(point).collect::<String>());
    }
    sandbox.ok(&format!("rips-build ?.csv | {SOLVE} -o all"));
    sandbox
}

/// The rows of a batch's table without their origins, with the source of each.
fn without_origins(rows: Vec<Record>) -> Vec<(String, Record)> {
    let part = |mut row: Record| {
        assert_eq!([row.0.remove("frame").unwrap(), row.0.remove("sample").unwrap()], ["", ""]);
        (row.0.remove("source").unwrap(), row)
    };
    rows.into_iter().map(part).collect()
}

#[test]
fn every_table_has_the_rows_of_the_items() {
    let sandbox = clouds();
    for pipeline in [
        "rips-build FILES --to csv",
        "alpha-build FILES | persist --to csv",
        "cube-build FILES --format table | persist --to csv",
        "rips-build FILES | persist | lp-emit --top 2 | lp-solve --to csv",
        "alpha-build FILES | persist | lp-emit --loss triangle | lp-solve --to volumes",
        "rips-build FILES | persist | lp-emit | lp-solve | cycle-stats --top 3",
        "rips-build FILES | persist | cycle-cat --table cocycles",
    ] {
        let rows_of = |file: &'static str| {
            let rows = sandbox.table(&pipeline.replace("FILES", file));
            rows.into_iter().map(move |row| (file.to_owned(), row))
        };
        let expected: Vec<_> = ["1.csv", "2.csv", "4.csv"].into_iter().flat_map(rows_of).collect();
        assert!(!expected.is_empty());
        assert_eq!(without_origins(sandbox.table(&pipeline.replace("FILES", "[124].csv"))), expected, "{pipeline}");
    }
}

#[test]
fn the_bytes_depend_on_neither_threads_nor_the_way_there() {
    let sandbox = clouds();
    for threads in [1, 5] {
        let pipeline = format!("rips-build ?.csv | {SOLVE} ").replace(" |", " T |") + "T";
        sandbox.same(&pipeline.replace('T', &format!("--threads {threads}")), "cat all");
    }
    sandbox.same("cycle-cat all --item 3", &format!("rips-build 3.csv | {SOLVE}"));
    sandbox.same("cycle-plot all --item 3", &format!("rips-build 3.csv | {SOLVE} | cycle-plot"));
    sandbox.same("cycle-cat all -o all.gz; cycle-cat all.gz", "gzip < all | cycle-cat");
    sandbox.ok(&format!("rips-build [12].csv | {SOLVE} -o a; rips-build [345].csv | {SOLVE} -o b"));
    sandbox.same("cycle-cat --batch a b", "cat all");
    sandbox.fails("cycle-cat a b -o c", 1, &["a: this is no shard", "--batch"]);
    sandbox.fails("cycle-cat all --item 6 -o c", 1, &["no item 6", "5 items"]);
    sandbox.fails("cycle-cat all --item 1 -o all", 2, &["also the output"]);
    sandbox.fails("cycle-plot all -o c.svg", 2, &["--item"]);
    sandbox.fails("cycle-cat all --boundary 1 --to mtx", 2, &["--item"]);
    sandbox.fails("lp-emit all -o c", 1, &["all: item 1 (1.csv): this is a set of cycles"]);
}

#[test]
fn json_and_info_name_each_item() {
    let sandbox = clouds();
    let json = |script: &str| serde_json::from_str::<serde_json::Value>(&sandbox.ok(script)).unwrap();
    let (all, third) = (json("cycle-cat all --to json"), json("cycle-cat all --item 3 --to json"));
    assert_eq!((&all[2]["source"], &all[2]["cycles"]), (&"3.csv".into(), &third["cycles"]));
    let rows = json("cycle-stats all --to json");
    assert_eq!(rows.as_array().unwrap().len(), sandbox.table("cycle-stats all").len());
    assert_eq!((&rows[0]["source"], rows[0]["frame"].is_null()), (&"1.csv".into(), true));
    assert!(sandbox.ok("cycle-cat all --info").contains("file: all\nitem: 4\nsource: 4.csv\n"));
    assert!(sandbox.ok("rips-build ?.csv | persist --to ripser").contains("\n# item 2: 2.csv\npersistence"));
}

#[test]
fn a_name_stays_text() {
    let sandbox = Sandbox::new();
    sandbox.write("=1+1,\"a\".csv", SQUARE).write("b.csv", SQUARE);
    for report in ["persist --to csv", "persist | cycle-stats"] {
        assert_eq!(sandbox.table(&format!("rips-build =* b.csv | {report}"))[0].text("source"), "'=1+1,\"a\".csv");
    }
}

#[test]
fn summaries_and_comparisons_pool_the_items() {
    let sandbox = clouds();
    let uniform = "persist | lp-emit --weight uniform | lp-solve";
    sandbox.ok(&format!(
        "rips-build ?.csv | {uniform} -o uniform; for i in 1 2 3 4 5; do cycle-cat all --item $i -o $i.run; done"
    ));
    sandbox.same("cycle-stats --summary all", "cycle-stats --summary ?.run");
    let pair_of = |item| format!("cycle-cat uniform --item {item} | cycle-stats --compare {item}.run -");
    let singles: Vec<Record> = [1, 3, 4, 5].map(|item| sandbox.table(&pair_of(item)).remove(0)).into();
    let total = |measure: &dyn Fn(&Record) -> f64| singles.iter().map(measure).sum::<f64>();
    let (pooled, bars) = (sandbox.table("cycle-stats --compare all uniform"), total(&|row| row.number("bars")));
    assert_eq!((pooled.len(), pooled[0].number("bars")), (2, bars));
    assert!(close(pooled[0].number("cost"), total(&|row| row.number("cost"))));
    for share in ["same_cycle_share", "loss_ratio"] {
        assert!(close(pooled[0].number(share), total(&|row| row.number(share) * row.number("bars")) / bars));
    }
    let by_bar = sandbox.table("cycle-stats --compare --by-bar all uniform");
    assert_eq!((by_bar.len() as f64, by_bar.last().unwrap().text("source")), (2.0 * bars, "5.csv"));
    sandbox.ok("cycle-cat --batch [1-4].run -o short; cycle-cat --batch [1-4].run 1.run -o other");
    sandbox.fails("cycle-stats --compare short all", 1, &["all has more items than short"]);
    sandbox.fails("cycle-stats --compare all other", 1, &["item 5 (5.csv)", "different filtrations"]);
}

#[test]
fn a_bad_file_ends_the_batch_or_is_left_out() {
    let sandbox = clouds();
    sandbox.write("bad.txt", "0,0\n1,0\n1,x\n0,1\n");
    sandbox.fails("rips-build 1.csv bad.txt 2.csv -o out", 1, &["error: bad.txt: line 3"]);
    assert!(!sandbox.path("out").exists());
    sandbox.fails("rips-build 1.csv bad.txt | persist -o out", 1, &["cut short after 1 whole item"]);
    assert!(!sandbox.path("out").exists());
    let phrases = ["warning: left out bad.txt: line 3", "warning: left out absent"];
    sandbox.fails("rips-build bad.txt 1.csv absent 2.csv --keep-going -o out", 1, &phrases);
    sandbox.same("cat out", "rips-build 1.csv 2.csv");
    assert_eq!(sandbox.run("rips-build ?.csv --keep-going -o out").stderr.matches("read a point cloud").count(), 1);
}

#[test]
fn the_checker_judges_each_file_and_item() {
    let sandbox = clouds();
    sandbox
        .write("wrong", crate::sample("invalid/longer.cycles"))
        .write("cut", crate::sample("invalid/cut.filtration"));
    assert!(sandbox.ok("cycle-check all").ends_with("5 items checked, 0 rejected\n"));
    let run = sandbox.run("cycle-check wrong cut all");
    assert!(run.stdout.contains("cut: the stream is cut short") && run.stdout.contains("all: item 5 (5.csv): "));
    assert!(run.stdout.ends_with("7 items checked, 2 rejected\n") && run.status == 1, "{}", run.stdout);
    sandbox.fails("cycle-check all wrong | true", 1, &["error: wrong: bar"]);
}

#[test]
fn shards_deal_out_the_items() {
    let sandbox = clouds();
    sandbox.ok("rips-build ?.csv | persist -o bars; rips-build [1-4].csv | persist -o fewer");
    for count in [1, 3, 7] {
        let shards =
            format!("for i in $(seq {count}); do lp-emit bars --shard $i/{count} | lp-solve -o $i.of{count}; done");
        sandbox.same(&format!("{shards}; cycle-cat $(ls -r ?.of{count})"), "cat all");
    }
    assert_eq!(sandbox.ok("cycle-cat --info 2.of3 | grep ^item"), "item: 2\nitem: 5\n");
    assert_eq!(sandbox.table("cycle-stats --summary ?.of3")[0].text("files"), "4");
    sandbox.ok("lp-emit fewer --shard 3/3 | lp-solve -o few; lp-emit bars --top 1 --shard 3/3 | lp-solve -o top");
    for command in ["cycle-cat -o out", "cycle-stats --summary"] {
        sandbox.fails(&format!("{command} 1.of3 2.of3"), 1, &["a shard is missing: 3/3"]);
        sandbox.fails(&format!("{command} 1.of3 ?.of3"), 1, &["given twice"]);
    }
    sandbox.fails("cycle-cat 1.of3 -o out", 1, &["shards are missing"]);
    sandbox.fails("cycle-cat [12].of3 few -o out", 1, &["few: shard 3/3 is from another run"]);
    sandbox.fails("cycle-cat [12].of3 top -o out", 1, &["top: shard 3/3 is from another run"]);
    assert!(!sandbox.path("out").exists());
}

#[test]
fn each_item_has_a_folder_of_programs() {
    let sandbox = clouds();
    sandbox.ok("rips-build [13].csv | persist | lp-emit --mps both -o programs");
    sandbox.ok("rips-build 3.csv | persist | lp-emit --mps one -o /dev/null; diff -r one both/item-2");
    sandbox.fails(
        "rm -r both/item-2; lp-solve programs --solutions both -o out",
        1,
        &["both/item-2", "item 2 (3.csv)"],
    );
    sandbox.fails("rips-build [13].csv | persist | lp-emit --top 1 --to mps", 2, &["this is a batch"]);
}

#[test]
fn an_item_that_is_stuck_leaves_time_for_the_others() {
    let sandbox = clouds();
    sandbox.ok("rips-build [1345].csv | persist | lp-emit --top 1 -o programs");
    sandbox.same("lp-solve programs --total-time 1000 | cycle-stats", "lp-solve programs | cycle-stats");
    // This solver never answers, and notes the seconds that it is given.
    let solver = "--solver-cmd 'echo {time} >> times; : {mps} {sol}; sleep 60'";
    let script = format!("lp-solve programs {solver} --total-time 4 --strict -o first");
    sandbox.fails(&script, 3, &["item 1 (1.csv)", "item 4 (5.csv)"]);
    let times: Vec<f64> = sandbox.ok("cat times").lines().map(|time| time.parse().unwrap()).collect();
    assert!(times.len() > 1 && times[0] <= 1.0, "{times:?}");
    assert!(sandbox.table("lp-solve first | cycle-stats").iter().all(|row| row.text("status") == "optimal"));
}

#[test]
fn a_signal_leaves_a_whole_batch_to_go_on_with() {
    let sandbox = clouds();
    sandbox.ok("rips-build [1345].csv | persist | lp-emit --top 1 -o programs");
    let solver = "--solver-cmd ': {mps} {sol}; test -e sent || kill $(cat pid); touch sent; sleep 60'";
    let script = format!("echo $$ > pid; exec lp-solve programs {solver} -o out");
    assert_eq!(sandbox.shell(&script).output().unwrap().status.signal(), Some(15));
    assert!(!sandbox.path("out").exists());
    assert_eq!(sandbox.table("lp-solve out.partial --strict | cycle-stats").len(), 4);
}

#[test]
fn a_damaged_batch_is_refused() {
    let whole = crate::sample("batch/frames.cycles");
    let cuts =
        (16..whole.len()).step_by(149).chain([whole.len() - 32, whole.len() - 1]).map(|end| whole[..end].to_vec());
    crate::refuses_each("cycle-check", &Vec::from_iter(cuts), &["cut short"]);
    let changed = (16..whole.len()).step_by(151).chain([whole.len() - 1, whole.len() - 5]).map(|at| {
        let mut bytes = whole.clone();
        bytes[at] ^= 4;
        bytes
    });
    crate::refuses_each("cycle-check", &Vec::from_iter(changed), &["a checksum fails"]);
    crate::refuses_each("cycle-check", &[whole.repeat(2)], &["the input goes on"]);
}

#[test]
fn the_samples_open() {
    let sandbox = Sandbox::new();
    for name in ["frames.cycles", "shard.programs"] {
        sandbox.write(name, crate::sample(&format!("batch/{name}")));
    }
    let facts = |script: &str| -> Vec<String> {
        let fact = |row: &Record| ["source", "frame", "sample", "length"].map(|column| row.text(column)).join(" ");
        sandbox.table(script).iter().map(fact).collect()
    };
    assert_eq!(facts("cycle-stats frames.cycles"), ["squares.xyz 1  4", "squares.xyz 2  8"]);
    assert_eq!(facts("lp-solve shard.programs | cycle-stats"), ["squares.xyz 2  8"]);
    sandbox.same("cycle-cat frames.cycles", "cat frames.cycles");
}
