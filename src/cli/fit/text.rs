//! Fitted models as text.

use crate::base::progress::Progress;
use crate::base::words::{counted, grouped};
use crate::cli::console::{Console, text_table};
use crate::evaluate::{count_model::FitSummary, spf::Spf, table::Rows};
use crate::stats::estimates::Coefficient;

const MOST_ROWS_NAMED: usize = 5;

pub fn warn(console: &Console, origin: &str, rows: &Rows, warnings: &[String]) {
    for entry in rows.left_out.iter().take(MOST_ROWS_NAMED) {
        console.warn(format_args!("{origin}, row {} is left out: {}", entry.row, entry.reason));
    }
    if rows.left_out.len() > MOST_ROWS_NAMED {
        let (count, read) = (rows.left_out.len(), rows.read);
        console.warn(format_args!("in all, {count} of {read} rows are left out; --json lists them"));
    }
    warnings.iter().for_each(|warning| console.warn(warning));
}

pub fn rows_used(rows: &Rows) -> String {
    if rows.left_out.is_empty() {
        counted(rows.used, "row")
    } else {
        format!("{} of {}", grouped(rows.used as f64, 0), counted(rows.read, "row"))
    }
}

pub fn coefficients(coefficients: &[Coefficient]) -> String {
    let row = |coefficient: &Coefficient| {
        // Enough decimals to show two digits of the standard error, whatever the term's unit.
        let decimals = (1.0 - coefficient.std_error.log10().floor()).clamp(4.0, 12.0) as usize;
        let figures = [coefficient.estimate, coefficient.std_error, coefficient.low, coefficient.high];
        let figures = figures.into_iter().map(|figure| grouped(figure, decimals));
        [coefficient.term.clone()]
            .into_iter()
            .chain(figures)
            .chain([grouped(coefficient.p_value, 3)])
            .collect()
    };
    let header = ["Term", "Estimate", "Std. error", "95% from", "to", "p"];
    text_table(&header, &coefficients.iter().map(row).collect::<Vec<_>>())
}

pub fn fit(fit: &FitSummary) -> String {
    let error =
        fit.overdispersion_std_error.map_or(String::new(), |error| format!(" (std. error {error:.4})"));
    format!(
        "{}\nOverdispersion {:.4}{error}. Log-likelihood {}, AIC {}, BIC {}.\n",
        coefficients(&fit.coefficients),
        fit.overdispersion,
        grouped(fit.log_likelihood, 2),
        grouped(fit.aic, 1),
        grouped(fit.bic, 1)
    )
}

pub fn model(model: &Spf) -> String {
    let exposure = match &model.formula.exposure[..] {
        [] => "no exposure".into(),
        columns => format!("exposure {}", columns.join(" × ")),
    };
    let mut text = format!(
        "Negative binomial model of `{}` with {exposure}: {} in {}.\n\n{}",
        model.formula.count,
        counted(model.crashes.round() as usize, "crash"),
        rows_used(&model.rows),
        fit(&model.fit)
    );
    if !model.calibration.is_empty() {
        let rows = model.calibration.iter().map(|year| {
            vec![
                year.year.to_string(),
                grouped(year.observed, 0),
                grouped(year.predicted, 1),
                grouped(year.factor, 3),
            ]
        });
        text += "\n";
        text +=
            &text_table(&["Year", "Observed", "Predicted", "Calibration factor"], &rows.collect::<Vec<_>>());
    }
    if !model.cure.is_empty() {
        let rows = model.cure.iter().map(|check| {
            let outside = format!("{:.0}%", 100.0 * check.share_outside);
            vec![check.variable.clone(), outside, grouped(check.largest_deviation, 1)]
        });
        text += "\n";
        text += &text_table(
            &["CURE by", "Outside 95% limits", "Largest gap, crashes"],
            &rows.collect::<Vec<_>>(),
        );
    }
    text
}
