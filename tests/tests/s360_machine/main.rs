//! The System/360: its CPU, channels and devices, alone and beside Hercules.

mod boot;
mod cases;
mod channel;
mod cpu;
mod disk;
mod exchange;
mod hercules;
mod instructions;
mod program;
mod units;
