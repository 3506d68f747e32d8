//! Programs under decisions, area budgets and either basis, against exhaustive search.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Row, crashes, crossroads, figure};
use crate::common::{Folder, assert_near, assert_says, number};

const SITES: usize = 7;
const AREAS: [&str; 3] = ["North", "South", "Rest"];
/// Three kinds of work whose lives differ, so that the two bases order them differently.
const CATALOGUE: [(&str, u32, u32, f64); 3] =
    [("a", 3000, 2, 0.8), ("b", 7000, 10, 0.7), ("c", 11_000, 4, 0.5)];

/// The greatest net benefit of one choice a site, where `left` is for each area and then for all.
fn exhaustive(sites: &[(usize, Vec<[f64; 2]>)], left: [f64; 4]) -> f64 {
    let Some(((area, choices), rest)) = sites.split_first() else { return 0.0 };
    let with = |&[charge, net]: &[f64; 2]| {
        let mut left = left;
        (left[*area], left[3]) = (left[*area] - charge, left[3] - charge);
        if left.iter().any(|&dollars| dollars < 0.0) {
            f64::NEG_INFINITY
        } else {
            net + exhaustive(rest, left)
        }
    };
    choices.iter().map(with).fold(f64::NEG_INFINITY, f64::max)
}

fn catalogue() -> String {
    let entry = |(id, cost, life, cmf)| {
        format!(
            "[treatments.{id}]\nname = '{id}'\nsource = 'made up'\nsites = ['guardrail']\nper = 'mile'\ngroup = 'one'\n\
             cost = {cost}\ndollar_year = 2024\nlife_years = {life}\neffects = [{{ cmf = {cmf} }}]\n"
        )
    };
    CATALOGUE.map(entry).concat()
}

#[test]
fn programs_match_exhaustive_search() {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    for case in 0..24 {
        let (folder, (basis, column)) =
            (Folder::new(), [("life", "cost"), ("first_cost", "first_cost")][case % 2]);
        let areas: [usize; SITES] =
            std::array::from_fn(|site| if site < 3 { site } else { rng.random_range(0..3) });
        let lines = (0..SITES).map(|site| {
            format!(
                "s{site},guardrail,{:.2},{:.3},{}\n",
                rng.random_range(0.4..1.4),
                rng.random_range(0.02..0.4),
                AREAS[areas[site]]
            )
        });
        folder.write(
            "sites.csv",
            "site_id,kind,length_mi,expected,area\n".to_owned() + &String::from_iter(lines),
        );
        folder.write("own.toml", catalogue());
        let treat = |flags: &[&str]| {
            folder.run_json(&[&["treat", "--sites", "sites.csv", "--catalogue", "own.toml"], flags].concat())
        };
        treat(&[]);
        let priced = folder.csv("out/treatments.csv");

        let (required, rejected, work) =
            (rng.random_range(0..3), rng.random_range(3..SITES), ["a", "b"][case / 2 % 2]);
        folder.write(
            "decisions.csv",
            format!("site_id,decision,treatment\ns{required},require,{work}\ns{rejected},reject,\n"),
        );
        let left = [rng.random_range(18..36), rng.random_range(18..36), 1000, rng.random_range(30..70)]
            .map(|thousands| f64::from(thousands) * 1e3);
        let settings = [
            format!("--set=treat.budget_basis={basis}"),
            format!("--set=treat.area_budgets={{North = '{}k', South = {}}}", left[0] / 1e3, left[1]),
            format!("--budget={}", left[3]),
            "--set=decisions.path=decisions.csv".into(),
        ];
        let program = treat(&settings.each_ref().map(String::as_str));

        let choices = |site: usize| {
            let is_open = |row: &&Row| {
                row["site_id"] == format!("s{site}")
                    && site != rejected
                    && (site != required || row["treatment"] == work)
            };
            let open = priced
                .iter()
                .filter(is_open)
                .map(|row| [figure(row, column), figure(row, "benefit") - figure(row, "cost")]);
            (areas[site], open.chain((site != required).then_some([0.0; 2])).collect())
        };
        assert_near(
            number(&program["net_benefit"]),
            exhaustive(&Vec::from_iter((0..SITES).map(choices)), left),
            0.1,
        );
        assert!(
            program["optimal"] == true
                && program["spent"] == program[column]
                && number(&program["spent"]) <= left[3]
        );
    }
}

#[test]
fn page_one_says_which_sum_it_gives_and_what_to_apply_for() {
    let folder = crossroads(
        "[treat]\nbudget_basis = 'first_cost'\nmatch_pct = 10\n[decisions]\npath = 'decisions.csv'",
    );
    folder.write("crashes.csv", crashes("severity", &[(15, [0.6, 1.0], "B")]));
    folder.write("decisions.csv", "route,from_mp,to_mp,decision,cost\nA,0.5,1.5,require,20k");
    folder.run(&["treat", "--budget", "20k"]);
    assert_says(
        &folder.read("out/report.html"),
        &["1 project that costs $20,000 to build", "apply for is $18,000, with a local match of $2,000"],
    );
    folder.fails(&["treat", "--set", "treat.area_budgets={North = '5k'}"], 2, &["`North`, which is no area"]);
}
