//! Implements a VST3 interface by passing its calls on.

/// Each function calls the same one on `self.inner`, unless `=> name` gives a method to call in its place.
/// A panic must not reach the host, so after one the function returns the value that follows its `=`.
macro_rules! forward {
    (@call $this:ident, $interface:ident::$name:ident, ($($argument:ident),*)) => {
        // SAFETY: the host's call, passed on.
        unsafe { $interface::$name(&$this.inner, $($argument),*) }
    };
    (@call $this:ident, $interface:ident::$name:ident, ($($argument:ident),*) $ours:ident) => {
        // SAFETY: the host's call, passed on.
        unsafe { $this.$ours($($argument),*) }
    };
    ($($class:ty: $interface:ident {
        $($name:ident($($argument:ident: $type:ty),*) -> $answer:ty = $failure:expr $(=> $ours:ident)?;)*
    })*) => {$(
        impl $interface for $class {$(
            unsafe fn $name(&self, $($argument: $type),*) -> $answer {
                let call = || forward!(@call self, $interface::$name, ($($argument),*) $($ours)?);
                $crate::guard::guarded(call).unwrap_or($failure)
            }
        )*}
    )*};
}
pub(super) use forward;
