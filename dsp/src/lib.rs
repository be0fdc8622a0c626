//! The Wavedock synthesis engine.

#![no_std]
