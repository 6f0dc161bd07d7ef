//! The public Rust API.

use schorl::{Engine, Error};

#[test]
fn engines_share_nothing() {
    let (mut first, mut second) = (Engine::new().unwrap(), Engine::new().unwrap());
    first.eval("(define x 1)").unwrap();
    second.eval("(define x 2)").unwrap();
    assert_eq!(first.eval("(values x \"a\")").unwrap(), "1\n\"a\"");
    assert_eq!(second.eval("x").unwrap(), "2");
}

#[test]
fn an_engine_goes_on_after_an_error_or_an_exit() {
    let mut scheme = Engine::new().unwrap();
    scheme.eval("(define depth (make-parameter 0))").unwrap();
    let error = scheme
        .eval("(parameterize ((depth 1)) (car 5))")
        .unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with("error: car: expected a pair, got 5")
    );
    assert_eq!(scheme.eval("(exit 3)"), Err(Error::Exit(3)));
    assert_eq!(scheme.eval("(depth)").unwrap(), "0");
}

#[test]
fn a_missing_file_is_an_error() {
    let error = Engine::new().unwrap().run_file("absent.scm").unwrap_err();
    assert_eq!(
        error.to_string(),
        "error: cannot read absent.scm: no such file"
    );
}

#[test]
fn another_thread_interrupts_only_its_own_engine() {
    use std::sync::atomic::{AtomicBool, Ordering};

    use schorl_engine::{Settings, Stop};

    let start = || schorl_engine::Engine::new(schorl_stdlib::IMAGE, Settings::default()).unwrap();
    let (engine, other) = (start(), start());
    let interrupter = engine.interrupter();
    let has_stopped = AtomicBool::new(false);
    let result = std::thread::scope(|scope| {
        scope.spawn(|| {
            while !has_stopped.load(Ordering::SeqCst) {
                interrupter.interrupt();
                std::thread::sleep(std::time::Duration::from_millis(20));
            }
        });
        let counted = other.run_text("count", "(do ((i 0 (+ i 1))) ((= i 100000) i))");
        let result = engine.run_text("spin", "(define (spin) (spin)) (spin)");
        has_stopped.store(true, Ordering::SeqCst);
        assert_eq!(counted.unwrap(), ["100000"]);
        result
    });
    let Err(Stop::Error(failure)) = result else {
        panic!("the loop ended with {result:?}");
    };
    assert_eq!(failure.report.message, "interrupted");
    drop(failure);
    drop(engine);
    // The handle outlives its engine.
    interrupter.interrupt();
}
