//! The engine, played through its public interface and measured against formulas.

mod docks;
mod effects;
mod envelopes;
mod filters;
mod kernels;
mod layers;
mod lfos;
mod measure;
mod oscillators;
mod pipes;
mod playing;
mod rig;
mod robustness;
mod sources;
mod switching;
