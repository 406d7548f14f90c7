<?php
/**
 * Loads the library that defines the tag.
 *
 * @package WorkerCanvas
 */

namespace WorkerCanvas;

defined( 'ABSPATH' ) || exit;

/** The copy of the library inside the plugin. */
final class Library {

	const HANDLE = 'worker-canvas';

	/** Registers the script. Only a page that shows a scene enqueues it. */
	public static function register(): void {
		// With `?ver=`, the library's other files would import a second copy of it by its plain URL.
		// phpcs:ignore WordPress.WP.EnqueuedResourceParameters.MissingVersion
		wp_register_script( self::HANDLE, self::url(), array(), null, true );
		add_filter( 'script_loader_tag', array( self::class, 'as_module' ), 10, 3 );
		foreach ( array( 'the_content', 'render_block_core/html', 'widget_custom_html_content' ) as $hook ) {
			add_filter( $hook, array( self::class, 'enqueue_for_tag' ) );
		}
	}

	/** Serves a tag that someone with `unfiltered_html` has written by hand. An excerpt keeps no tags. */
	public static function enqueue_for_tag( $html ) {
		if ( preg_match( '/<worker-canvas[\s>]/i', (string) $html ) && ! doing_filter( 'get_the_excerpt' ) ) {
			wp_enqueue_script( self::HANDLE );
		}
		return $html;
	}

	/** Each build has a folder of its own, so that no cache mixes the files of two. */
	public static function url(): string {
		$asset = require dirname( PLUGIN_FILE ) . '/library.asset.php';
		return plugins_url( "library/{$asset['version']}/worker-canvas.js", PLUGIN_FILE );
	}

	/** WordPress can enqueue a module by itself only from 6.5. */
	public static function as_module( $tag, $handle, $src ) {
		if ( self::HANDLE !== $handle ) {
			return $tag;
		}
		return wp_get_script_tag(
			array(
				'type' => 'module',
				'id'   => "$handle-js",
				'src'  => $src,
			)
		);
	}
}
