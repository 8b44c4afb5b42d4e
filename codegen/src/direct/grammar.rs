//! Grammars run through pest_vm.
