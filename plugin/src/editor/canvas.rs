//! Painting egui's triangles with OpenGL.

use std::sync::Arc;

use baseview::gl::GlContext;
use baseview::{HandlerError, WindowContext};
use egui::{ClippedPrimitive, TexturesDelta};
use egui_glow::{Painter, glow};

/// The painter's textures and buffers are freed with the OpenGL context. Freeing them explicitly would
/// need the window, which a host may already have destroyed.
pub struct Canvas {
    context: GlContext,
    painter: Painter,
}

/// The host may use OpenGL on the same thread, so the context is current only while it is needed.
#[expect(unsafe_code)]
fn while_current<T>(context: &GlContext, work: impl FnOnce() -> T) -> Result<T, HandlerError> {
    // SAFETY: a context is not `Send`, so it is only ever current on its window's thread.
    unsafe { context.make_current() }?;
    let result = work();
    // SAFETY: as above.
    unsafe { context.make_not_current() }?;
    Ok(result)
}

impl Canvas {
    pub fn new(window: &WindowContext) -> Result<Self, HandlerError> {
        let context =
            window.gl_context().ok_or_else(|| HandlerError::from_boxed("there is no OpenGL".into()))?;
        let painter = while_current(&context, || {
            // SAFETY: the context is current, and the function addresses come from it.
            #[expect(unsafe_code)]
            let gl =
                unsafe { glow::Context::from_loader_function_cstr(|name| context.get_proc_address(name)) };
            Painter::new(Arc::new(gl), "", None, true)
        })??;
        Ok(Self { context, painter })
    }

    pub fn max_texture_side(&self) -> usize {
        self.painter.max_texture_side()
    }

    pub fn paint(
        &mut self,
        pixels: [u32; 2],
        pixels_per_point: f32,
        triangles: &[ClippedPrimitive],
        textures: &mut TexturesDelta,
    ) -> Result<(), HandlerError> {
        Ok(while_current(&self.context, || {
            self.painter.clear(pixels, [0.0, 0.0, 0.0, 1.0]);
            self.painter.paint_and_update_textures(pixels, pixels_per_point, triangles, textures);
            self.context.swap_buffers()
        })??)
    }
}
