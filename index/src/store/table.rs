//! Declares a group of columns once, for both its writer and its reader.

/// Defines `$writer`, with a `Vec<u32>` for each field, and `$reader`, with a `Column` for each.
/// Their sections are named `$prefix.field`. A field may name the type in which its values are read.
macro_rules! columns {
    ($prefix:literal, $writer:ident, $reader:ident { $($(#[$doc:meta])* $field:ident $(: $kind:ty)?,)* }) => {
        #[derive(Default)]
        struct $writer {
            $($field: Vec<u32>,)*
        }

        impl $writer {
            fn write(self, out: &mut $crate::store::ContainerWriter) -> $crate::Result<()> {
                $(out.column(concat!($prefix, ".", stringify!($field)), &self.$field)?;)*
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
