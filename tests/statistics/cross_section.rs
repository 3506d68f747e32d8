use super::{assert_coefficients, fails, json, text};
use crate::common::{Folder, assert_near, number, repository};

const BARRIERS: &str = "evaluate cross-section samples/cross-section/barriers.csv";
const ROADSIDES: &str = "evaluate cross-section samples/cross-section/roadsides.csv --treatment guardrail \
                         --term ln(aadt) --term side_slope";

/// From statsmodels 0.15, `negativebinomial`: the offset's coefficient is −0.020548 ± 0.00348.
#[test]
fn a_continuous_variable_has_a_cmf_at_each_value() {
    let study = json(&Folder::new(), &format!("{BARRIERS} --variable offset_ft --base 8 --at 20,80"));
    let [near, far] = [0, 1].map(|index| &study["cmfs"][index]);
    assert_near(number(&near["cmf"]), (-0.020548_f64 * 12.0).exp(), 1e-4);
    assert_near(number(&near["high"]), ((-0.020548_f64 + 1.96 * 0.00348) * 12.0).exp(), 1e-4);
    assert_eq!((&near["extrapolated"], &far["extrapolated"]), (&false.into(), &true.into()));
    assert_near(number(&study["aic"]), 1327.50529, 1e-4);
}

/// From statsmodels, with the bins cut by `pandas.cut`.
#[test]
fn a_binned_variable_has_a_cmf_for_each_bin() {
    let study = json(&Folder::new(), &format!("{BARRIERS} --variable bins(offset_ft,10,20,40)"));
    let bins =
        [("10<offset_ft<=20", -0.016334), ("20<offset_ft<=40", -0.502578), ("offset_ft>40", -0.771083)];
    for (index, (bin, coefficient)) in bins.into_iter().enumerate() {
        let cmf = &study["cmfs"][index];
        assert_eq!((&cmf["condition"], &cmf["base"]), (&bin.into(), &"offset_ft<=10".into()));
        assert_near(number(&cmf["cmf"]).ln(), coefficient, 1e-4);
        assert_eq!(cmf["significant"], index > 0);
    }
}

/// The propensity model is from statsmodels' `logit`. The outcome model is from scipy, maximising the
/// weighted likelihood with 120 Gauss-Hermite nodes, with a sandwich of numerical derivatives.
#[test]
fn the_overlap_design_matches_an_independent_calculation() {
    let study = json(&Folder::new(), ROADSIDES);
    assert_coefficients(
        &study["propensity"],
        &[
            ("intercept", -9.71379, 1.362103),
            ("ln(aadt)", 0.947601, 0.170555),
            ("side_slope", 0.982901, 0.12068),
        ],
    );
    assert_near(number(&study["balance"][1]["weighted_treated_mean"]), 2.186202, 1e-5);
    assert_near(number(&study["site_std_dev"]), 0.468168, 1e-4);
    assert_near(number(&study["cmf"]).ln(), -0.525486, 1e-4);
    assert_near(number(&study["coefficients"][3]["std_error"]), 0.080898, 1e-4);
    assert!(text(&Folder::new(), ROADSIDES).contains("guardrail=1 against guardrail=0: 41% fewer crashes"));
}

/// As above, with the sample's counts capped at its ten years.
#[test]
fn counts_of_periods_match_an_independent_calculation() {
    let sample = std::fs::read_to_string(repository("samples/cross-section/roadsides.csv")).unwrap();
    let capped = |line: &str| {
        let (start, count) = line.rsplit_once(',').unwrap();
        format!("{start},{}\n", count.parse().map_or(count.into(), |count: u32| count.min(10).to_string()))
    };
    let folder = Folder::new();
    folder.write("t.csv", sample.lines().map(capped).collect::<String>());
    let line = ROADSIDES.replace("samples/cross-section/roadsides.csv", "t.csv");
    let study = json(&folder, &format!("{line} --trials years --exposure length_mi"));
    assert_near(number(&study["cmf"]).ln(), -0.705114, 1e-4);
    assert_near(number(&study["coefficients"][3]["std_error"]), 0.112813, 1e-4);
    assert_near(number(&study["site_std_dev"]), 0.758284, 1e-4);
    fails(&folder, &format!("{ROADSIDES} --trials years"), 1, &["row", "more than its number of trials, 10"]);
}

#[test]
fn a_contrast_combines_coefficients() {
    let mut arguments = super::arguments(&format!("{ROADSIDES} --term guardrail*side_slope --contrast"));
    arguments.push("guardrail=1,side_slope=3 vs guardrail=0,side_slope=1".into());
    let study = Folder::new().run_json(&super::borrowed(&arguments));
    let [slope, both, guardrail] = [2, 3, 4].map(|index| number(&study["coefficients"][index]["estimate"]));
    assert_near(number(&study["cmfs"][1]["cmf"]).ln(), guardrail + 2.0 * slope + 3.0 * both, 1e-9);
    let usual_slope = number(&study["balance"][1]["weighted_treated_mean"]);
    assert_near(number(&study["cmf"]).ln(), guardrail + usual_slope * both, 1e-9);
}

#[test]
fn studies_that_cannot_be_done_are_explained() {
    let folder = Folder::new();
    fails(&folder, BARRIERS, 2, &["--treatment", "--variable"]);
    fails(
        &folder,
        &format!("{BARRIERS} --variable ln(offset_ft) --base 0"),
        2,
        &["offset_ft=0", "logarithm"],
    );
    fails(&folder, &format!("{BARRIERS} --treatment offset_ft"), 1, &["row 2", "yes or no"]);
    fails(&folder, &format!("{BARRIERS} --contrast offset_ft=4"), 2, &[" vs "]);
    let rows: String =
        (0..40).map(|row| format!("{},{},{}\n", u8::from(row >= 20), 100 + row, row % 4)).collect();
    folder.write("t.csv", format!("treated,aadt,crashes\n{rows}"));
    fails(&folder, "evaluate cross-section t.csv", 1, &["ln(aadt)", "no like sites"]);
}

/// Crashes fall by a tenth a year everywhere, and the treatment does nothing.
#[test]
fn a_shared_trend_is_no_effect_in_a_site_year_table() {
    for installs in [[2016, 2016], [2011, 2016]] {
        let mut csv = String::from("site_id,year,group,install_year,aadt,crashes\n");
        for (site, year) in (0..40).flat_map(|site| (2010..2020).map(move |year| (site, year))) {
            let group =
                if site < 20 { format!("treated,{}", installs[site % 2]) } else { "reference,".into() };
            let aadt = 500 + 50 * (site % 20);
            let count = (0.1 * aadt as f64 * 0.9_f64.powi(year - 2010)).round();
            csv += &format!("{site},{year},{group},{aadt},{count}\n");
        }
        let study = json(Folder::new().write("t.csv", csv), "evaluate cross-section t.csv");
        assert_near(number(&study["cmf"]), 1.0, 0.005);
    }
}

/// Crashes follow traffic alone, and most busy sites are treated.
#[test]
fn naming_the_exposure_keeps_traffic_among_the_covariates() {
    let row = |site: u32| {
        let (is_busy, is_unusual) = (site < 20, site.is_multiple_of(4));
        let aadt = if is_busy { 2000 } else { 500 };
        format!("{},{aadt},1,{}\n", is_busy != is_unusual, aadt / 100)
    };
    let (folder, rows) = (Folder::new(), (0..40).map(row).collect::<String>());
    let line = "evaluate cross-section t.csv --treatment treated --exposure miles";
    let study = json(folder.write("t.csv", format!("treated,aadt,miles,crashes\n{rows}")), line);
    assert_near(number(&study["cmf"]), 1.0, 0.005);
    let study = json(folder.write("t.csv", format!("treated,traffic,miles,crashes\n{rows}")), line);
    assert!(study["warnings"].to_string().contains("no --term"));
}

#[test]
fn values_that_differ_by_measuring_noise_are_one_condition() {
    let offsets = [8.0004, 7.9993, 39.99852, 40.00009];
    let rows: String = (0..40).map(|row| format!("{},{}\n", offsets[row % 4], 3 + row % 7)).collect();
    let folder = Folder::new();
    folder.write("t.csv", format!("offset_ft,crashes\n{rows}"));
    let study = json(&folder, "evaluate cross-section t.csv --variable offset_ft");
    let [only] = &study["cmfs"].as_array().unwrap()[..] else { panic!("{study}") };
    assert_eq!((&only["condition"], &only["base"]), (&"offset_ft=40".into(), &"offset_ft=8".into()));
}
