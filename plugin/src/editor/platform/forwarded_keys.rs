//! Decides which key events go to the host, so that each release goes where its press went.

/// The keys whose presses were forwarded to the host, and which are still held.
#[derive(Default)]
pub struct ForwardedKeys(Vec<usize>);

impl ForwardedKeys {
    /// Whether to forward this event. `code` is the system's number for the key.
    pub fn should_forward(&mut self, code: usize, is_press: bool, is_declined: bool) -> bool {
        let is_held = self.0.contains(&code);
        if !is_press {
            self.0.retain(|&held| held != code);
            return is_held;
        }
        if is_declined && !is_held {
            self.0.push(code);
        }
        is_declined
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_release_goes_where_its_press_went() {
        let mut keys = ForwardedKeys::default();
        // A key repeats, and a text field takes the focus before its release.
        assert!(keys.should_forward(1, true, true) && keys.should_forward(1, true, true));
        assert!(keys.should_forward(1, false, false));
        assert!(!keys.should_forward(1, false, true));
        // Enter closes a text field, so the editor has no more use for the release.
        assert!(!keys.should_forward(2, true, false));
        assert!(!keys.should_forward(2, false, true));
    }
}
