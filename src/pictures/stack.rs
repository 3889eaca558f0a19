//! Which of a file's pages the options mean.

use super::error::PictureError;
use super::options::{self, PictureOptions};
use crate::message::{Setting, Warning, WarningKind, counted, message};

/// How a file's pages are arranged.
#[derive(Clone)]
pub(super) struct Stack {
    pages: usize,
    /// The numbers of channels, slices and frames, with the one that changes fastest first.
    axes: [(Setting, usize); 3],
}

/// A page of a stack.
pub struct Choice {
    /// From 0.
    pub index: usize,
    /// Whether the page is the channel that was asked for.
    pub is_channel: bool,
    pub warnings: Vec<Warning>,
}

impl Stack {
    /// Pages of which nothing more is known count as frames.
    pub fn of_pages(pages: usize) -> Self {
        Self { pages, axes: [(Setting::Channel, 1), (Setting::Slice, 1), (Setting::Frame, pages)] }
    }

    /// `None` unless the `axes` account for all `pages`.
    pub fn with_axes(pages: usize, axes: [(Setting, usize); 3]) -> Option<Self> {
        let product =
            axes.iter().try_fold(1_usize, |product, (_, count)| product.checked_mul(*count));
        (product == Some(pages)).then_some(Self { pages, axes })
    }

    pub fn choose(&self, options: &PictureOptions) -> Result<Choice, PictureError> {
        let count_of = |wanted| {
            self.axes.iter().find(|(setting, _)| *setting == wanted).map_or(1, |(_, count)| *count)
        };
        let is_channel = count_of(Setting::Channel) > 1 && options.page.is_none();
        let channel = options.channel.filter(|_| is_channel);
        if count_of(Setting::Channel) > 1 && !is_channel && options.channel > Some(1) {
            return Err(PictureError::unsupported(message![
                "its channels are pages, so ",
                Setting::Channel,
                " goes with ",
                Setting::Frame,
                " or ",
                Setting::Slice,
                " here, and not with ",
                Setting::Page
            ]));
        }
        if options.page.is_some() || [options.frame, options.slice, channel] == [None; 3] {
            return self.choose_page(options);
        }
        // Programs differ in what they call the pages of a plain stack.
        let mut asked = [(Setting::Frame, options.frame), (Setting::Slice, options.slice)];
        if let [(frame, Some(_)), (slice, None)] | [(slice, None), (frame, Some(_))] = &mut asked
            && count_of(*frame) == 1
        {
            std::mem::swap(frame, slice);
        }
        let (mut choice, mut stride) = (Choice { index: 0, is_channel, warnings: Vec::new() }, 1);
        for (setting, count) in self.axes {
            let asked = asked
                .iter()
                .find(|(own, _)| *own == setting)
                .map_or(channel, |(_, number)| *number);
            choice.index += stride * options::choose(asked, count, setting)?;
            choice.warnings.extend(options::first_only(asked, (1, count), setting));
            stride *= count;
        }
        Ok(choice)
    }

    fn choose_page(&self, options: &PictureOptions) -> Result<Choice, PictureError> {
        let index = options::choose(options.page, self.pages, Setting::Page)?;
        let long_axes = self.axes.iter().filter(|(_, count)| *count > 1);
        let counts: Vec<_> =
            long_axes.map(|(setting, count)| counted(*count, setting.name())).collect();
        let warning = if counts.len() < 2 {
            options::first_only(options.page, (1, self.pages), Setting::Page)
        } else {
            let used = if options.page.is_some() {
                message![Setting::Page, " counts through all of them"]
            } else {
                "only the first is used".into()
            };
            let message = message![
                "its pages are ",
                counts.join(" of each of "),
                ", and ",
                used,
                "; ",
                Setting::Frame,
                ", ",
                Setting::Slice,
                " and ",
                Setting::Channel,
                " choose by those instead"
            ];
            Some(Warning::new(WarningKind::Meaning, message))
        };
        Ok(Choice { index, is_channel: false, warnings: warning.into_iter().collect() })
    }
}
