//! Passes from graph to graph.

mod build_switches;
mod choose_representations;
mod eliminate_common_subexpressions;
mod order_arguments;
mod peel_loops;
mod peephole;
mod promote_boxes;
mod remove_barriers;
mod remove_dead_values;
mod simplify_flow;
mod thread_jumps;
mod types;
mod version_blocks;

pub use build_switches::build_switches;
pub use choose_representations::{Unboxing, choose_representations};
pub use eliminate_common_subexpressions::eliminate_common_subexpressions;
pub use order_arguments::order_arguments;
pub use peel_loops::peel_loops;
pub use peephole::peephole;
pub use promote_boxes::promote_boxes;
pub use remove_barriers::remove_barriers;
pub use remove_dead_values::remove_dead_values;
pub(crate) use simplify_flow::remove_redundant_parameters;
pub use simplify_flow::simplify_flow;
pub use thread_jumps::thread_jumps;
pub use types::infer_types;
pub use version_blocks::version_blocks;
