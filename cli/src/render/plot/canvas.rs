//! A minimal bitmap that draws rectangles and text, and encodes itself as a PNG.

use anyhow::Result;
use font8x8::legacy::BASIC_LEGACY;

pub type Colour = [u8; 3];

/// The width and the height of a character, in pixels.
pub const LETTER: usize = 8;

pub struct Canvas {
    width: usize,
    pixels: Vec<Colour>,
}

impl Canvas {
    pub fn new(width: usize, height: usize, background: Colour) -> Self {
        Self { width, pixels: vec![background; width * height] }
    }

    /// Fills a rectangle, clipped to the canvas.
    pub fn fill(&mut self, x: usize, y: usize, [width, height]: [usize; 2], colour: Colour) {
        for row in self.pixels.chunks_mut(self.width).skip(y).take(height) {
            for pixel in row.iter_mut().skip(x).take(width) {
                *pixel = colour;
            }
        }
    }

    /// Draws ASCII text with its top left corner at `x`, `y`.
    pub fn write(&mut self, x: usize, y: usize, text: &str, colour: Colour) {
        for (index, glyph) in
            text.bytes().filter_map(|letter| BASIC_LEGACY.get(usize::from(letter))).enumerate()
        {
            for (row, bits) in glyph.iter().enumerate() {
                for column in (0..LETTER).filter(|column| bits >> column & 1 == 1) {
                    self.fill(x + LETTER * index + column, y + row, [1, 1], colour);
                }
            }
        }
    }

    pub fn png(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut encoder =
            png::Encoder::new(&mut bytes, self.width as u32, (self.pixels.len() / self.width) as u32);
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        writer.finish()?;
        Ok(bytes)
    }
}
