//! The reader: text in, data or a placed error out.

use schorl_syntax::lexical::Report;
use schorl_syntax::spelling::{write_character, write_string, write_symbol};
use schorl_syntax::{Datum, Source, read_all};

fn data(text: &str) -> Vec<Datum> {
    let forms = read_all(&Source::new("test", text), false).unwrap();
    forms.iter().map(|form| form.to_datum()).collect()
}

fn printed(text: &str) -> String {
    let data: Vec<_> = data(text).iter().map(Datum::to_string).collect();
    data.join(" ")
}

#[test]
fn reads_the_syntax_of_both_reports() {
    for (text, expected) in [
        ("(a [b . c] . (d))", "(a (b . c) d)"),
        (
            "'a `(,b ,@c)",
            "(quote a) (quasiquote ((unquote b) (unquote-splicing c)))",
        ),
        (
            "#'a #`(#,b #,@c)",
            "(syntax a) (quasisyntax ((unsyntax b) (unsyntax-splicing c)))",
        ),
        ("#t #F #true #false #t#f", "#t #f #t #f #t #f"),
        (
            "#(1 #()) #vu8(0 255) #u8(#xf)",
            "#(1 #()) #vu8(0 255) #vu8(15)",
        ),
        (
            "a ; b\n #| c #| d |# |# e #; #; f g h (i . #;j k #;l)",
            "a e h (i . k)",
        ),
        (
            r"#\a #\( #\x #\x41 #\nul #\null #\λ #\;",
            r"#\a #\( #\x #\A #\nul #\nul #\λ #\;",
        ),
        (r"(#\)) #\a#\b #\|", r"(#\)) #\a #\b #\|"),
        (r#""a\x41;\t\"\\\|""#, r#""aA\t\"\\|""#),
        ("\"a\\ \t\r\n  b\r\nc\u{85}\"", r#""ab\nc\n""#),
        (
            r"|a b| || a\x20;b |\x41;\|| 1+ ... ->x",
            r"|a b| || |a b| |A\|| |1+| ... ->x",
        ),
        (
            r"#!fold-case Straße |Q| #\SPACE #\A #!no-fold-case Q",
            r"strasse Q #\space #\A Q",
        ),
        ("1.5|53 #i#x10 #x#e10 +i -", "1.5 16.0 16 0+1i -"),
        ("#!/usr/bin/env schorl\na\x0cb\u{a0}c", "a b c"),
        (r"#!r6rs a#t ->- \x31;+ [+ -]", "a #t ->- |1+| (+ -)"),
        (
            "(#1=(a) #1#) #5=(b . #5#) #5=#(#5#)",
            "((a) (a)) #1=(b . #1#) #2=#(#2#)",
        ),
    ] {
        assert_eq!(printed(text), expected, "{text}");
    }
}

#[test]
fn reads_the_syntax_of_chez_scheme() {
    for (text, expected) in [
        ("#{a b} #{|a b| 1}", "#{a b} #{|a b| |1|}"),
        ("#%car #3%+", "($primitive car) ($primitive 3 +)"),
        ("(#!eof #!bwp)", "(#<eof> #!bwp)"),
        ("#& (a) #0=#&#0#", "#&(a) #0=#&#0#"),
        ("#3(a b) #2() #2vu8(7)", "#(a b b) #(0 0) #vu8(7 7)"),
        ("#vfx(1 -2) #2vfx(5)", "#vfx(1 -2) #vfx(5 5)"),
        (r"a{b} a\ b\(", "a |{| b |}| |a b(|"),
        (r#"#\101 #\rubout "\101\'""#, r#"#\A #\delete "A'""#),
        ("#;#0=a #0#", "a"),
        ("#03%car", "($primitive 3 car)"),
        ("#36rZZ #i#3r12 #3r#i12", "1295 5.0 5.0"),
        ("#!r6rs #!chezscheme 1+", "|1+|"),
    ] {
        assert_eq!(printed(text), expected, "{text}");
    }
    let forms = read_all(&Source::new("test", "#:a #:a a #{a u} #{b u}"), false).unwrap();
    let data: Vec<_> = forms.iter().map(|form| form.to_datum()).collect();
    assert!(data[0] != data[1] && data[0] != data[2] && data[3] == data[4]);
}

#[test]
fn errors_point_at_their_cause() {
    for (text, start, message) in [
        ("(a (b c)", 0, "this ( is never closed"),
        ("x \"abc\\\"", 2, "this string is never closed"),
        ("#| #| |#", 0, "this comment is never closed"),
        ("a|b", 1, "this | is never closed"),
        ("a)", 1, "this ) closes nothing"),
        ("[a)", 2, "expected ], found )"),
        ("(a ')", 3, "expected a datum after '"),
        ("(a . #;b)", 3, "expected a datum after ."),
        ("(a . b c)", 7, "only one datum may follow"),
        ("(#;a . b)", 5, "a dot may stand only"),
        ("#(a . b)", 4, "a dot may stand only"),
        ("#u8(1 256)", 6, "a bytevector holds only"),
        (r"#\spice", 0, "unknown character name"),
        (r"#\xD800", 0, "#xD800 is not a Unicode scalar value"),
        (r"#\", 0, "expected a character"),
        (r#""ab\q""#, 3, r"unknown escape \q"),
        (r#""\x41""#, 1, r"\x must be followed"),
        ("a\\", 1, "expected a character"),
        ("#1(a b)", 0, "there are more elements"),
        ("#99999999(a)", 0, "too great a length"),
        ("#vfx(1 a)", 7, "an fxvector holds only"),
        ("#{a}", 0, "expected a name"),
        ("#{a b c}", 0, "expected two names"),
        ("#%a|b", 3, "this | is never closed"),
        ("#%#.|b", 4, "this | is never closed"),
        ("#1%car", 0, "unknown syntax"),
        ("#37r1", 0, "unknown syntax"),
        ("(#&)", 1, "expected a datum after #&"),
        (r"#\400", 0, "unknown character name"),
        (r#""\18""#, 1, "an octal escape"),
        ("#!r6rs #&a", 7, "#& is not allowed"),
        ("#!r6rs #{a b}", 7, "#{ is not allowed"),
        ("#!r6rs #%car", 7, "#% is not allowed"),
        ("#!r6rs #3(a)", 7, "#3( is not allowed"),
        ("#!r6rs #!eof", 7, "#!eof is not allowed"),
        ("#e1|a|", 0, "invalid number #e1|a"),
        ("#!r6rs #36rZ", 7, "#36rZ is not allowed"),
        ("#!r6rs {", 7, "{ is neither"),
        (r"#!r6rs #\101", 7, r"#\101 is not allowed"),
        ("a\x01", 1, "stray control character U+0001"),
        ("#xg", 0, "invalid number"),
        ("#", 0, "unknown syntax"),
        ("#e1e9999999999", 0, "the exponent"),
        ("#!r9rs", 2, "unknown directive"),
        ("#0=a #0#", 5, "no #0= comes before"),
        ("#0=#0#", 3, "#0= labels nothing but itself"),
        ("#!r6rs |a|", 7, "|a| is neither"),
        ("#!r6rs 1+", 7, "1+ is neither"),
        ("#!r6rs #true", 7, "#true is not allowed"),
        ("#!r6rs #u8()", 7, "#u8( is not allowed"),
        ("#!r6rs #0=a", 7, "#0= is not allowed"),
        (r"#!r6rs #\null", 7, r"#\null is not allowed"),
    ] {
        let error = read_all(&Source::new("test", text), false).unwrap_err();
        assert!(error.message.starts_with(message), "{text}: {error}");
        assert_eq!(error.span.start, start, "{text}");
    }
}

#[test]
fn every_short_text_reads_or_is_refused_within_its_bounds() {
    let alphabet: Vec<char> = "#\\|\"(.)x1;'=é! ".chars().collect();
    for mut code in 0..alphabet.len().pow(4) {
        let mut text = String::new();
        for _ in 0..4 {
            text.push(alphabet[code % alphabet.len()]);
            code /= alphabet.len();
        }
        if let Err(error) = read_all(&Source::new("test", text.as_str()), false) {
            let range = error.span.start as usize..error.span.end as usize;
            assert!(text.get(range).is_some(), "{text}");
        }
    }
}

#[test]
fn what_is_written_reads_back() {
    let names = [
        "",
        ".",
        "+i",
        "-",
        "+a",
        "..",
        "1",
        "a b",
        "a|b\\",
        "->λ;",
        "#t",
        "\0\u{2028}",
    ];
    for (report, directive) in [(Report::R6rs, "#!r6rs "), (Report::R7rs, "")] {
        for name in names {
            let mut text = String::from(if name.is_empty() { "" } else { directive });
            write_symbol(name, report, &mut text).unwrap();
            write_string(name, report, &mut text).unwrap();
            assert_eq!(data(&text), [Datum::symbol(name), Datum::string(name)]);
        }
        for c in ('\0'..='\u{300}').chain(['\u{feff}', char::MAX]) {
            let mut text = String::from(directive);
            write_character(c, report, &mut text).unwrap();
            assert_eq!(data(&text), [Datum::Char(c)]);
        }
    }
}

#[test]
fn deep_and_long_data_need_no_deep_stack() {
    let size = 300_000;
    for text in [
        "(".repeat(size) + &")".repeat(size),
        "#(".repeat(size) + &")".repeat(size),
        format!("({}x)", "x ".repeat(size)),
    ] {
        let datum = data(&text).remove(0);
        assert_eq!(datum.to_string(), text);
        let bytes = postcard::to_stdvec(&datum).unwrap();
        assert!(postcard::from_bytes::<Datum>(&bytes).unwrap() == datum);
    }
}

#[test]
fn serialization_keeps_sharing_and_cycles() {
    let datum = data("(#0=(a) #0# #1=(1/3 . #1#))").remove(0);
    let copy: Datum = postcard::from_bytes(&postcard::to_stdvec(&datum).unwrap()).unwrap();
    assert_eq!(copy, datum);
    let items = copy.to_vec().unwrap();
    assert!(items[0].shared_address().is_some());
    assert_eq!(items[0].shared_address(), items[1].shared_address());
}
