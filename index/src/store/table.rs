//! Declares a group of columns once, for both its writer and its reader.

use super::{ColumnWriter, ContainerWriter};
use crate::Result;

/// Where a writer keeps the values of one column.
pub(crate) type Values<T = Vec<u32>> = T;

pub(crate) trait WriteColumn {
    fn write_as(self, name: &str, out: &mut ContainerWriter) -> Result<()>;
}

impl WriteColumn for Vec<u32> {
    fn write_as(self, name: &str, out: &mut ContainerWriter) -> Result<()> {
        out.column(name, &self)
    }
}

impl WriteColumn for ColumnWriter {
    fn write_as(self, name: &str, out: &mut ContainerWriter) -> Result<()> {
        let len = self.len();
        out.counted(name, &self.finish(), len)
    }
}

/// Defines `$writer`, with a `Vec<u32>` for each field, and `$reader`, with a `Column` for each.
/// Their sections are named `$prefix.field`. A field may name the type in which its values are read.
/// A long one that is only appended to may say `as ColumnWriter`.
macro_rules! columns {
    ($prefix:literal, $writer:ident, $reader:ident { $($(#[$doc:meta])* $field:ident $(: $kind:ty)? $(as $values:ty)?,)* }) => {
        #[derive(Default)]
        struct $writer {
            $($field: $crate::store::Values<$($values)?>,)*
        }

        impl $writer {
            fn write(self, out: &mut $crate::store::ContainerWriter) -> $crate::Result<()> {
                use $crate::store::WriteColumn;
                $(self.$field.write_as(concat!($prefix, ".", stringify!($field)), out)?;)*
                Ok(())
            }
        }

        pub(crate) struct $reader {
            $($(#[$doc])* pub $field: $crate::store::Column$(<$kind>)?,)*
        }

        impl $reader {
            fn open(file: &$crate::store::Container) -> $crate::Result<Self> {
                Ok(Self { $($field: file.column(concat!($prefix, ".", stringify!($field)))?,)* })
            }
        }
    };
}

pub(crate) use columns;
