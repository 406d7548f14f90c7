<?php
/**
 * Reads a zip that cannot be trusted.
 *
 * @package WorkerCanvas
 */

namespace WorkerCanvas;

defined( 'ABSPATH' ) || exit;

/**
 * Lists a zip, and unpacks one file at a time into memory.
 *
 * `unzip_file()` writes every file before any can be checked. `ZipArchive` is not on every host, and
 * PclZip inflates without a bound and checks no sums.
 */
final class Zip_Reader {

	const END_SIGNATURE   = "PK\x05\x06";
	const END64_SIGNATURE = "PK\x06\x06";
	const ENTRY_SIGNATURE = "PK\x01\x02";

	/** The fields of each record, for `unpack`, then its length without the names that follow. */
	const END    = array( '@10/vcount/@16/Voffset', 22 );
	const END64  = array( '@32/Pcount/@48/Poffset', 56 );
	const ENTRY  = array( 'a4signature/@8/vflags/vmethod/@16/Vcrc/Vpacked/Vsize/vname_length/vextra_length/vcomment_length/@40/vmode/Voffset', 46 );
	const HEADER = array( '@26/vname_length/vextra_length', 30 );
	const EXTRA  = array( 'vid/vlength', 4 );

	const STORED         = 0;
	const DEFLATED       = 8;
	const ENCRYPTED_FLAG = 1;
	const ZIP64_EXTRA    = 0x0001;
	const UNICODE_EXTRA  = 0x7075;
	const SEE_ZIP64      = 0xFFFFFFFF;
	const FILE_TYPE_MASK = 0170000;
	const LINK_TYPE      = 0120000;

	private string $bytes;

	/** Takes the whole zip. */
	public function __construct( string $bytes ) {
		$this->bytes = $bytes;
	}

	/**
	 * Yields each file, with its `path` and its unpacked `size`. Folders are passed over.
	 *
	 * @throws Refusal If the zip is damaged.
	 */
	public function entries(): \Generator {
		list( 'count' => $count, 'offset' => $at ) = $this->directory();
		for ( $index = 0; $index < $count; $index++ ) {
			$entry = $this->record( self::ENTRY, $at );
			if ( self::ENTRY_SIGNATURE !== $entry['signature'] ) {
				throw self::damaged();
			}
			$at           += self::ENTRY[1];
			$entry['path'] = $this->slice( $at, $entry['name_length'] );
			$at           += $entry['name_length'];
			$entry         = $this->with_extras( $entry, $at );
			$at           += $entry['extra_length'] + $entry['comment_length'];

			// Windows PowerShell writes backslashes, and `tar` starts each path with "./".
			$entry['path'] = preg_replace( '~^(\./)+(?=.)~', '', strtr( $entry['path'], '\\', '/' ) );
			if ( ! str_ends_with( $entry['path'], '/' ) ) {
				yield $entry;
			}
		}
	}

	/**
	 * Unpacks a file, never past the size that its entry claims.
	 *
	 * @throws Refusal If it is not an ordinary file, or not what its entry says.
	 */
	public function read( array $entry ): string {
		if ( self::LINK_TYPE === ( $entry['mode'] & self::FILE_TYPE_MASK ) ) {
			/* translators: %s: a file's path. */
			throw new Refusal( __( '“%s” is a link. Put the file itself in the zip.', 'worker-canvas' ), $entry['path'] );
		}
		if ( $entry['flags'] & self::ENCRYPTED_FLAG ) {
			throw new Refusal( __( 'The zip has a password. Make it again without one.', 'worker-canvas' ) );
		}
		if ( ! in_array( $entry['method'], array( self::STORED, self::DEFLATED ), true ) ) {
			/* translators: %s: a file's path. */
			throw new Refusal( __( '“%s” is compressed in an unusual way. Make the zip again with Deflate, the usual method.', 'worker-canvas' ), $entry['path'] );
		}
		$header   = $this->record( self::HEADER, $entry['offset'] );
		$contents = $this->slice( $entry['offset'] + self::HEADER[1] + array_sum( $header ), $entry['packed'] );
		if ( self::DEFLATED === $entry['method'] && '' !== $contents ) {
			// phpcs:ignore WordPress.PHP.NoSilencedErrors -- A failure is reported below.
			$contents = @gzinflate( $contents, $entry['size'] + 1 );
		}
		if ( false === $contents || strlen( $contents ) !== $entry['size'] || crc32( $contents ) !== $entry['crc'] ) {
			throw self::damaged();
		}
		return $contents;
	}

	/** How many entries there are, and where they start. */
	private function directory(): array {
		$at = strrpos( $this->bytes, self::END_SIGNATURE );
		if ( false === $at ) {
			throw self::damaged();
		}
		$end = $this->record( self::END, $at );
		if ( self::SEE_ZIP64 !== $end['offset'] && 0xFFFF !== $end['count'] ) {
			return $end;
		}
		$at = strrpos( $this->bytes, self::END64_SIGNATURE );
		return false === $at ? $end : $this->record( self::END64, $at );
	}

	/** Applies the extra fields that hold 64-bit sizes, and the name in UTF-8. */
	private function with_extras( array $entry, int $at ): array {
		$end = $at + $entry['extra_length'];
		while ( $at + self::EXTRA[1] <= $end ) {
			list( 'id' => $id, 'length' => $length ) = $this->record( self::EXTRA, $at );

			$at += self::EXTRA[1];
			if ( self::UNICODE_EXTRA === $id ) {
				// A version and a checksum come first.
				$entry['path'] = $this->slice( $at + 5, $length - 5 );
			} elseif ( self::ZIP64_EXTRA === $id ) {
				$fields = array_filter( array( 'size', 'packed', 'offset' ), fn( $field ) => self::SEE_ZIP64 === $entry[ $field ] );
				foreach ( array_values( $fields ) as $index => $field ) {
					$entry[ $field ] = $this->record( array( 'Pvalue', 8 ), $at + 8 * $index )['value'];
				}
			}
			$at += $length;
		}
		// PHP has no unsigned integers, so a huge size reads as a negative one.
		if ( $entry['size'] < 0 ) {
			throw self::damaged();
		}
		return $entry;
	}

	/** The fields of the record at a place. */
	private function record( array $layout, int $at ): array {
		list( $format, $length ) = $layout;
		return unpack( $format, $this->slice( $at, $length ) );
	}

	/** Bytes that must all be there. */
	private function slice( int $at, int $length ): string {
		if ( $at < 0 || $length < 0 || $at + $length > strlen( $this->bytes ) ) {
			throw self::damaged();
		}
		return (string) substr( $this->bytes, $at, $length );
	}

	/** What to say of bytes that make no sense. */
	private static function damaged(): Refusal {
		return new Refusal( __( 'The file is not a zip, or it is damaged. Zip the folder again.', 'worker-canvas' ) );
	}
}
