//! Treatment studies as text.

use std::fmt::Write;

use crate::base::words::{counted, grouped};
use crate::cli::console::text_table;
use crate::cli::fit::text::{coefficients, fit, rows_used};
use crate::evaluate::before_after::{
    BeforeAfter,
    effects::{Effects, GroupEffects},
    kinds::ShareShift,
};
use crate::evaluate::cross_section::{CrossSection, Fit, overlap::Weighting};
use crate::stats::cmf::Cmf;

const CMF_HEADER: [&str; 5] = ["CMF", "Std. error", "95% from", "to", "Differs from 1"];

fn cmf_row(leading: &[&str], cmf: &Cmf) -> Vec<String> {
    let figures = [Some(cmf.cmf), cmf.std_error, Some(cmf.low), Some(cmf.high)];
    let figures = figures.map(|figure| figure.map_or(String::new(), |figure| grouped(figure, 3)));
    let verdict = if cmf.significant { "yes" } else { "no" };
    leading.iter().map(ToString::to_string).chain(figures).chain([verdict.into()]).collect()
}

fn cmf_table(leading: &[&str], rows: &[Vec<String>]) -> String {
    text_table(&[leading, &CMF_HEADER].concat(), rows)
}

fn effect_rows(effects: &Effects) -> Vec<Vec<String>> {
    let of_group = |group: &GroupEffects, prefix: &str| {
        let methods = [("naive", &group.naive), ("empirical Bayes", &group.empirical_bayes)];
        let rows = methods.into_iter().filter_map(|(method, effect)| {
            let effect = effect.as_ref()?;
            let (observed, expected) = (grouped(group.observed_after, 0), grouped(effect.expected_after, 1));
            Some(cmf_row(&[&effects.count, &format!("{prefix}{method}"), &observed, &expected], &effect.cmf))
        });
        rows.collect::<Vec<_>>()
    };
    let mut rows = of_group(&effects.treated, "");
    if let Some(comparison) = &effects.comparison {
        rows.extend(of_group(&comparison.own, "comparison, ").pop());
        let ratio = comparison.ratio.as_ref();
        rows.extend(ratio.map(|ratio| cmf_row(&[&effects.count, "over comparison", "", ""], ratio)));
    }
    rows
}

/// The sentence of the soundest method that the data allow.
fn best_finding(effects: &Effects) -> String {
    let ratio = effects.comparison.as_ref().and_then(|comparison| comparison.ratio.as_ref());
    let (method, finding) = match (ratio, &effects.treated.empirical_bayes, &effects.treated.naive) {
        (Some(ratio), ..) => (", against the comparison group", ratio.finding.as_str()),
        (_, Some(effect), _) => (", by empirical Bayes", effect.cmf.finding.as_str()),
        (.., Some(effect)) => (", by the naive method", effect.cmf.finding.as_str()),
        _ => ("", "too few crashes for an estimate."),
    };
    format!("`{}`{method}: {finding}\n", effects.count)
}

fn shift(count: &str, group: &str, shift: &ShareShift) -> String {
    let shares = shift.share_before.zip(shift.share_after).map_or(String::new(), |(before, after)| {
        format!(", {:.0}% before and {:.0}% after", 100.0 * before, 100.0 * after)
    });
    format!(
        "Share of `{count}` at {}{shares}: {}\n",
        counted(shift.sites, &format!("{group} site")),
        shift.finding
    )
}

pub fn before_after(study: &BeforeAfter) -> String {
    let kinds = || [&study.total].into_iter().chain(&study.by_type);
    let rows: Vec<Vec<String>> = kinds().flat_map(effect_rows).collect();
    let mut text = format!(
        "{} treated, {} comparison and {} in {}. Install years are not counted.\n\n{}\n",
        study.sites.treated,
        study.sites.comparison,
        counted(study.sites.reference, "reference site"),
        rows_used(&study.rows),
        cmf_table(&["Count", "Method", "After", "Expected"], &rows)
    );
    text.extend(kinds().map(best_finding));
    if let Some(severe) = &study.severe_share {
        text += "\n";
        text += &shift(&severe.count, "treated", &severe.treated);
        text.extend(
            severe.comparison.as_ref().map(|comparison| shift(&severe.count, "comparison", comparison)),
        );
    }
    text
}

fn balance(weighting: &Weighting) -> String {
    let rows = weighting.balance.iter().map(|term| {
        let plain = [term.treated_mean, term.untreated_mean, term.difference];
        let weighted = [term.weighted_treated_mean, term.weighted_untreated_mean, term.weighted_difference];
        [term.term.clone()]
            .into_iter()
            .chain(plain.into_iter().chain(weighted).map(|x| grouped(x, 3)))
            .collect()
    });
    let header =
        ["Mean of", "Treated", "Untreated", "Gap (SDs)", "Weighted: treated", "Untreated", "Gap (SDs)"];
    format!(
        "{}\nThe {} treated and {} count as {:.0} and {:.0} once weighted.\n",
        text_table(&header, &rows.collect::<Vec<_>>()),
        weighting.treated.rows,
        counted(weighting.untreated.rows, "untreated row"),
        weighting.treated.effective_rows,
        weighting.untreated.effective_rows
    )
}

pub fn cross_section(study: &CrossSection) -> String {
    let (count, rows) = (&study.formula.count, rows_used(&study.rows));
    let mut text = match &study.fit {
        Fit::NegativeBinomial(summary) => {
            format!("Negative binomial model of `{count}` in {rows}.\n\n{}", fit(summary))
        }
        Fit::OverlapWeighted { coefficients: terms, site_std_dev, weighting } => format!(
            "Overlap-weighted binomial model of `{count}` in {rows}.\n\n{}\n{}\nSite effects have a standard \
             deviation of {site_std_dev:.3}.\n",
            balance(weighting),
            coefficients(terms)
        ),
    };
    let rows: Vec<_> = study.cmfs.iter().map(|row| cmf_row(&[&row.condition, &row.base], &row.cmf)).collect();
    let _ = writeln!(text, "\n{}", cmf_table(&["Condition", "Against"], &rows));
    text.extend(
        study.cmfs.iter().map(|row| format!("{} against {}: {}\n", row.condition, row.base, row.cmf.finding)),
    );
    text
}
