//! How errors and warnings say what numbers of arguments or values are accepted.

/// Words such as "1 or 2 arguments", for numbers that are required and whether more may follow.
pub fn counts(arities: &[(u32, bool)], noun: &str) -> String {
    let open = arities.iter().filter(|(_, more)| *more);
    let mut least = open.map(|&(required, _)| required).min();
    let mut exact: Vec<u32> = arities.iter().map(|&(required, _)| required).collect();
    exact.retain(|&count| least.is_none_or(|least| count < least));
    exact.sort_unstable();
    exact.dedup();
    while let Some(count) = exact.pop_if(|count| Some(*count + 1) == least) {
        least = Some(count);
    }
    let is_singular = least.or(exact.last().copied()) == Some(1);
    let mut choices: Vec<String> = exact.iter().map(u32::to_string).collect();
    choices.extend(least.map(|least| format!("at least {least}")));
    let numbers = match choices.split_last() {
        None => return "never to be called".into(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
    };
    format!("{numbers} {noun}{}", if is_singular { "" } else { "s" })
}
